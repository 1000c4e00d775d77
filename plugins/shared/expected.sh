# Has the program draw a picture, and each action's result for it, in the current folder.
# The selection of the hosts' tests is 16x24 pixels at 8,4.
build_release
seamlight() { "$release/seamlight" "$@" --quiet; }
"$release/seamlight" demo . 2>/dev/null
seamlight downscale sample.png -o in.png --size 96x64
seamlight resize protect.png -o dot.png --source 150,120,1,1 --size 1x1 --filter nearest
seamlight affine dot.png -o block.png --matrix 16,0,8,0,24,4 --size 96x64 --filter nearest --fill black
seamlight downscale in.png -o downscaled.png --size 50% --sharpness 1.5 --level-contrast
seamlight resize in.png -o enlarged.png --size 150x70 --filter bicubic
seamlight resize in.png -o doubled.png --size 200% --filter auto
seamlight resize in.png -o squeezed.png --size 60x64 --filter auto
seamlight carve in.png -o carve.png --size 60x --protect block.png
seamlight carve in.png -o unprotected.png --size 60x
seamlight carve in.png -o advanced.png --size 70x50 --energy sobel --rigidity 3 --order height-first
seamlight carve in.png -o halfway.png --size 78x
seamlight resize halfway.png -o half-amount.png --size 60x64 --filter auto
for method in auto warp crop; do seamlight retarget in.png -o $method.png --size 60x --method $method --protect block.png; done
seamlight erase in.png -o erased.png --remove block.png --keep-size

corpus=${SEAMLIGHT_CORPUS:-$root/../shared/corpus}
cp "$corpus/models/yunet_n_dynamic.onnx" faces.onnx
seamlight downscale "$corpus/photos/retargetme/46.jpg" -o people.png --fit 400x400
seamlight retarget people.png -o people-spared.png --size 200x --method warp --face-model faces.onnx
cp "$corpus/models/u2netp.onnx" subjects.onnx
seamlight retarget people.png -o subject-spared.png --size 200x --subject-model subjects.onnx
cp "$root/plugins/shared/checking.py" "$root/plugins/shared/user.py" .
