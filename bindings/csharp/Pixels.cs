// c_examples/pixels.c in C#: mcs Pixels.cs && mono Pixels.exe
using System;
using System.Runtime.InteropServices;

static class Pixels {
    // Zero is each field's default, so a struct may stop after the last field that it needs.
    [StructLayout(LayoutKind.Sequential)]
    struct Image {
        public IntPtr StructSize;
        public uint Width, Height;
        public IntPtr Data;
        public uint Layout, Sample;
    }

    [StructLayout(LayoutKind.Sequential)]
    struct DownscaleOptions {
        public IntPtr StructSize;
        public float Sharpness;
        public uint LevelContrast;
    }

    const uint LayoutRgb = 1;

    [DllImport("seamlight")] static extern IntPtr seamlight_context_new();
    [DllImport("seamlight")] static extern void seamlight_context_free(IntPtr context);
    [DllImport("seamlight")] static extern IntPtr seamlight_last_error(IntPtr context);
    [DllImport("seamlight")] static extern int seamlight_carve(IntPtr context, ref Image src, ref Image dst, IntPtr options);
    [DllImport("seamlight")]
    static extern int seamlight_downscale(IntPtr context, ref Image src, ref Image dst, ref DownscaleOptions options);

    static Image Rgb(uint width, uint height) => new Image {
        StructSize = (IntPtr)Marshal.SizeOf<Image>(), Width = width, Height = height,
        Data = Marshal.AllocHGlobal((int)(width * height * 3)), Layout = LayoutRgb,
    };

    static void Main() {
        Image source = Rgb(48, 32), carved = Rgb(36, 32), reduced = Rgb(9, 8);
        for (int i = 0; i < 48 * 32 * 3; i++) Marshal.WriteByte(source.Data, i, (byte)(i * i / 7 % 256));
        var options = new DownscaleOptions { StructSize = (IntPtr)Marshal.SizeOf<DownscaleOptions>(), Sharpness = 1.5f };
        IntPtr context = seamlight_context_new();
        try {
            if (seamlight_carve(context, ref source, ref carved, IntPtr.Zero) != 0 ||
                seamlight_downscale(context, ref carved, ref reduced, ref options) != 0) {
                throw new InvalidOperationException(Marshal.PtrToStringAnsi(seamlight_last_error(context)));
            }
            for (int i = 0; i < 9 * 8 * 3; i++) Console.Write(Marshal.ReadByte(reduced.Data, i).ToString("x2"));
        } finally {
            seamlight_context_free(context);
            foreach (Image image in new[] { source, carved, reduced }) Marshal.FreeHGlobal(image.Data);
        }
    }
}
