using VideoReport;

switch (args)
{
    case ["table", var folder]:
        Comparison.Print(folder);
        return 0;
    case ["gif", var path]:
        File.WriteAllBytes(path, Animation.Gif());
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage, from the repository's root and with ffmpeg: VideoReport table FOLDER_OF_CLIPS | gif FILE");
        return 2;
}
