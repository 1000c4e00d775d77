# Has the program draw a picture, and each action's result for it, in the current folder.
# The selection of the hosts' tests is 16x24 pixels at 8,4.
cargo build --quiet --release --locked --manifest-path "$root/Cargo.toml"
seamlight() { "$release/seamlight" "$@" --quiet; }
"$release/seamlight" demo . 2>/dev/null
seamlight downscale sample.png -o in.png --size 96x64
seamlight resize protect.png -o dot.png --source 150,120,1,1 --size 1x1 --filter nearest
seamlight affine dot.png -o block.png --matrix 16,0,8,0,24,4 --size 96x64 --filter nearest --fill black
seamlight downscale in.png -o downscaled.png --size 50% --sharpness 1.5 --level-contrast
seamlight resize in.png -o enlarged.png --size 150x70 --filter bicubic
seamlight carve in.png -o carve.png --size 60x --protect block.png
for method in auto warp crop; do seamlight retarget in.png -o $method.png --size 60x --method $method --protect block.png; done
seamlight erase in.png -o erased.png --remove block.png --keep-size
