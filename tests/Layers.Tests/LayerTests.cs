namespace Layers.Tests;

/// <summary>A folder uses only the folders before it, as docs/architecture.md lists them.</summary>
public class LayerTests
{
    [Theory]
    [InlineData(
        "Denoise.FixedPoint",
        "Lanes Memory Pixels Kernels Streaming Settings Filters/Classic Filters/Impulses Filters/Defects Filters/Grain " +
        "Filters/Stripes Filters/Temporal Filters")]
    [InlineData(
        "Denoise.Reference",
        "Pictures Noise Quality Filters/Classic Filters/Impulses Filters/Defects Filters/Grain Filters/Stripes " +
        "Filters/Temporal Filters Catalog")]
    [InlineData(
        "EdgeDenoise",
        "Errors Linux Frames Conversion Files Formats Cameras Pipeline Monitoring Preview Measuring Calibrating Verifying " +
        "Demo Rig/Settings Rig/Pins Rig/Recording Rig Commands")]
    public void Folders_are_used_one_way(string project, string order)
    {
        var uses = FolderUses.Find(FolderUses.Sources(project));
        string[] faults = FolderUses.Faults(uses, order.Split(' '));

        Assert.InRange(uses.Length, 100, int.MaxValue);
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    public void An_upward_use_is_named_even_of_a_constant() => Assert.Equal(
        ["Upward: Low/A.cs:2 uses B of High/B.cs"],
        Faults(("Low/A.cs", "class A {\n int x = B.Size; }"), ("High/B.cs", "class B { public const int Size = 1; }")));

    [Fact]
    public void A_circle_within_one_layer_is_named() => Assert.Equal(
        ["Circle: Low/One/A.cs:1 uses B of Low/Two/B.cs; Low/Two/B.cs:1 uses A of Low/One/A.cs"],
        Faults(("Low/One/A.cs", "class A { B b; }"), ("Low/Two/B.cs", "class B { A a; }")));

    [Fact]
    public void A_new_folder_must_be_given_its_place() => Assert.Equal(
        ["Other is not in the list of layers"], Faults(("Low/A.cs", "class A { }"), ("Other/B.cs", "class B : A { }")));

    [Fact]
    public void A_member_that_shares_a_later_type_s_name_is_no_use_of_it() =>
        Assert.Empty(Faults(("Low/A.cs", "class A { int B; int C => B; }"), ("High/B.cs", "class B : A { }")));

    private static string[] Faults(params (string Path, string Text)[] sources) =>
        FolderUses.Faults(FolderUses.Find(sources), ["Low", "High"]);
}
