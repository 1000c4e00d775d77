# Installing, packaging, and the test suites that need more than `cargo test` does. See docs/building.md.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
# Not a folder that the loader searches, so the stand-in replaces liblqr only where that is asked for.
LQR_LIBDIR ?= $(LIBDIR)/seamlight-lqr
CARGO ?= cargo

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
RELEASE := $(or $(SEAMLIGHT_BUILT),$(or $(CARGO_TARGET_DIR),target)/release)
FILL = sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@LQR_LIBDIR@|$(LQR_LIBDIR)|' \
	-e 's|@VERSION@|$(VERSION)|; s|@MAJOR@|$(MAJOR)|' \
	-e 's|@LIB_TO_INCLUDE@|$(shell realpath -m --relative-to="$(LIBDIR)" "$(PREFIX)/include")|'
SUITES := $(notdir $(wildcard tests/suites/*))
# Under sudo there is often no Cargo; what `make` built is then installed as it is.
CAN_BUILD := $(if $(SEAMLIGHT_BUILT),,$(shell command -v $(CARGO)))

.PHONY: all install uninstall lqr install-lqr uninstall-lqr dist lint bench fuzz test $(SUITES:%=test-%)

all:
	$(CARGO) build --release --locked

install: $(if $(CAN_BUILD),all)
	install -D -m 755 "$(RELEASE)/libseamlight.so" "$(DESTDIR)$(LIBDIR)/libseamlight.so.$(VERSION)"
	ln -sf libseamlight.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/libseamlight.so.$(MAJOR)"
	ln -sf libseamlight.so.$(MAJOR) "$(DESTDIR)$(LIBDIR)/libseamlight.so"
	install -m 644 "$(RELEASE)/libseamlight.a" "$(DESTDIR)$(LIBDIR)"
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include" include/seamlight.h include/seamlight.hpp
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/bin" "$(RELEASE)/seamlight"
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(LIBDIR)/cmake/seamlight" \
		"$(DESTDIR)$(PREFIX)/share/man/man1" "$(DESTDIR)$(PREFIX)/share/bash-completion/completions"
	$(FILL) packaging/seamlight.pc.in >"$(DESTDIR)$(LIBDIR)/pkgconfig/seamlight.pc"
	for name in seamlight-config seamlight-config-version; do \
		$(FILL) packaging/$$name.cmake.in >"$(DESTDIR)$(LIBDIR)/cmake/seamlight/$$name.cmake"; done
	"$(RELEASE)/seamlight" man >"$(DESTDIR)$(PREFIX)/share/man/man1/seamlight.1"
	"$(RELEASE)/seamlight" completions bash >"$(DESTDIR)$(PREFIX)/share/bash-completion/completions/seamlight"

# The pattern also takes the library that an earlier release left behind.
uninstall: uninstall-lqr
	cd "$(DESTDIR)$(LIBDIR)" 2>/dev/null || exit 0; \
		rm -f libseamlight.so libseamlight.so.$(MAJOR) libseamlight.so.$(MAJOR).*.* libseamlight.a pkgconfig/seamlight.pc \
			cmake/seamlight/seamlight-config.cmake cmake/seamlight/seamlight-config-version.cmake && \
		{ rmdir cmake/seamlight 2>/dev/null || true; }
	cd "$(DESTDIR)$(PREFIX)" 2>/dev/null || exit 0; \
		rm -f bin/seamlight include/seamlight.h include/seamlight.hpp share/man/man1/seamlight.1 \
			share/bash-completion/completions/seamlight

lqr:
	lqr/build

install-lqr: $(if $(CAN_BUILD),lqr)
	install -D -m 755 -t "$(DESTDIR)$(LQR_LIBDIR)" target/lqr/liblqr-1.so.0
	ln -sf liblqr-1.so.0 "$(DESTDIR)$(LQR_LIBDIR)/liblqr-1.so"
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include/seamlight-lqr" lqr/include/lqr.h
	install -d "$(DESTDIR)$(LQR_LIBDIR)/pkgconfig"
	$(FILL) lqr/lqr-1.pc.in >"$(DESTDIR)$(LQR_LIBDIR)/pkgconfig/lqr-1.pc"

# It goes by our pkg-config file, so it never removes the real liblqr.
uninstall-lqr:
	if grep -qs Seamlight "$(DESTDIR)$(LQR_LIBDIR)/pkgconfig/lqr-1.pc"; then \
		(cd "$(DESTDIR)$(LQR_LIBDIR)" && rm -f liblqr-1.so liblqr-1.so.0 pkgconfig/lqr-1.pc); fi
	rm -f "$(DESTDIR)$(PREFIX)/include/seamlight-lqr/lqr.h"
	rmdir "$(DESTDIR)$(LIBDIR)/seamlight-lqr/pkgconfig" "$(DESTDIR)$(LIBDIR)/seamlight-lqr" \
		"$(DESTDIR)$(PREFIX)/include/seamlight-lqr" 2>/dev/null || true

dist:
	packaging/pack linux aarch64 windows macos python npm gimp krita photoshop

lint:
	tools/lint

bench:
	$(if $(PHOTO),SEAMLIGHT_PHOTO="$$(realpath -e -- "$$PHOTO")" && export SEAMLIGHT_PHOTO &&) benches/run

fuzz:
	fuzz/run

test:
	$(CARGO) test

$(SUITES:%=test-%): test-%:
	tests/suites/$*
