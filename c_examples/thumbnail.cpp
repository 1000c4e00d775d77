// Makes a square thumbnail that keeps what matters, with the C++ wrapper: thumbnail IN OUT
#include <iostream>

#include "seamlight.hpp"

int main(int argc, char **argv) {
    if (argc != 3) {
        std::cerr << "usage: " << argv[0] << " IN OUT\n";
        return 2;
    }
    try {
        seamlight::Context context;
        context.set_threads(0);
        float progress = 0;
        context.set_progress([&](float done) {
            progress = done;
            return true;
        });

        seamlight::Picture in = context.read(argv[1]);
        seamlight::Picture out = context.picture_like(in, 128, 128);
        context.set_subjects(in.faces());
        seamlight_retarget_report mix = context.retarget(in.frame(), out.frame());
        context.write(out, argv[2]);
        std::cout << static_cast<int>(100 * progress) << "% done; " << static_cast<int>(100 * mix.cropped) << "% by cropping\n";
    } catch (const seamlight::Error &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
