# Installing, packaging, and the test suites that need more than `cargo test` does.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
RELEASE := $(or $(CARGO_TARGET_DIR),target)/release
FILL = sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|; s|@MAJOR@|$(MAJOR)|' \
	-e 's|@LIB_TO_INCLUDE@|$(shell realpath -m --relative-to="$(LIBDIR)" "$(PREFIX)/include")|'
SUITES := $(notdir $(wildcard tests/suites/*))

.PHONY: all install dist lint bench fuzz test $(SUITES:%=test-%)

all:
	$(CARGO) build --release --locked

# Under sudo there is often no Cargo; what `make` built is then installed as it is.
install: $(if $(shell command -v $(CARGO)),all)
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

dist:
	packaging/pack linux aarch64 windows python gimp krita photoshop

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
