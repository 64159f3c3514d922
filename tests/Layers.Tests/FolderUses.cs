using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Layers.Tests;

/// <summary>One file's use of something that another declares. Paths are from the project's folder.</summary>
internal sealed record Use(string From, int Line, string Name, string To)
{
    public override string ToString() => $"{From}:{Line} uses {Name} of {To}";
}

/// <summary>Asks the compiler what each name in a project's source refers to, and judges those uses by their folders.</summary>
internal static class FolderUses
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    public static IEnumerable<(string Path, string Text)> Sources(string project)
    {
        string root = Path.Combine(TestData.RepositoryRoot, "src", project);
        return Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(file => (Path: Path.GetRelativePath(root, file).Replace('\\', '/'), Text: File.ReadAllText(file)))
            .Where(source => source.Path.Split('/')[0] != "bin")
            .Where(source =>
                source.Path.Split('/')[0] != "obj" || source.Path.EndsWith("GlobalUsings.g.cs", StringComparison.Ordinal));
    }

    public static Use[] Find(IEnumerable<(string Path, string Text)> sources)
    {
        SyntaxTree[] trees = [.. sources.Select(source => CSharpSyntaxTree.ParseText(source.Text, path: source.Path))];
        var framework = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System*.dll")
            .Select(file => MetadataReference.CreateFromFile(file));
        var compilation = CSharpCompilation.Create(
            "layers",
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            framework,
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        return [.. trees.Where(tree => !tree.FilePath.StartsWith("obj/", StringComparison.Ordinal)).SelectMany(UsesIn)];

        IEnumerable<Use> UsesIn(SyntaxTree tree)
        {
            var model = compilation.GetSemanticModel(tree);
            return
                from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                let found = model.GetSymbolInfo(name)
                let symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault()
                where symbol is not (null or INamespaceSymbol)
                let declaredIn = symbol.Locations.FirstOrDefault()?.SourceTree
                where declaredIn is not null && declaredIn != tree
                select new Use(
                    tree.FilePath, name.GetLocation().GetLineSpan().StartLinePosition.Line + 1, symbol.Name, declaredIn.FilePath);
        }
    }

    /// <summary>The uses that break an order of folders, and the circles among folders, in words.</summary>
    /// <param name="uses">A project's uses.</param>
    /// <param name="order">
    /// Folders, each of which may use those before it. A folder's own files come after its subfolders.
    /// </param>
    public static string[] Faults(Use[] uses, string[] order)
    {
        var unlisted = uses.SelectMany(use => new[] { use.From, use.To }).Where(path => Layer(path) < 0)
            .Select(path => $"{Folder(path)} is not in the list of layers");
        var upward = uses.Where(use => Layer(use.From) >= 0 && Layer(use.To) > Layer(use.From))
            .DistinctBy(use => (use.From, use.To)).Select(use => $"Upward: {use}");
        return [.. unlisted.Distinct(), .. upward, .. Circles(uses)];

        int Layer(string path) => Folder(path) == ""
            ? order.Length
            : Array.FindIndex(order, folder => path.StartsWith(folder + "/", StringComparison.Ordinal));
    }

    private static string Folder(string path) => path[..Math.Max(path.LastIndexOf('/'), 0)];

    private static IEnumerable<string> Circles(Use[] uses)
    {
        var steps = uses.Where(use => Folder(use.From) != Folder(use.To)).DistinctBy(use => (Folder(use.From), Folder(use.To)))
            .ToLookup(use => Folder(use.From));
        return
            from start in steps.Select(outgoing => outgoing.Key)
            let circle = WayBack(start, start, [])
            where circle is not null
            select $"Circle: {string.Join("; ", circle)}";

        // Each circle is reported from its first folder in the alphabet.
        Use[]? WayBack(string start, string at, HashSet<string> seen) => steps[at]
            .Select(use => Folder(use.To) == start ? [use]
                : string.CompareOrdinal(Folder(use.To), start) > 0 && seen.Add(Folder(use.To))
                    && WayBack(start, Folder(use.To), seen) is { } rest ? (Use[])[use, .. rest]
                : null)
            .FirstOrDefault(way => way is not null);
    }
}
