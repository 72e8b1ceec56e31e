using System.Runtime.InteropServices;
using SteinPi.Cli.Output;
using SteinPi.Models;

namespace SteinPi.Cli.Commands;

internal sealed class InfoCommand() : ToolCommand(
    "info", "Show the version, the vector instructions, the BLAS and the built-in models.", null, [])
{
    public override string[] Examples => ["steinpi info", "STEINPI_BLAS=managed steinpi info --json"];

    public override void Run(Job job)
    {
        string version = typeof(Stein).Assembly.GetName().Version!.ToString(3);
        job.Print(
            json =>
            {
                json.WriteString("version", version);
                json.WriteNumber("threads", job.Threads);
                json.WriteString("blas_version", job.Blas.Version);
                json.WriteString("blas_path", job.Blas.Path);
                json.Strings("models", BuiltInModels.Names);
            },
            output =>
            {
                Text.Facts(output,
                [
                    ("SteinPi", $"{version} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}"),
                    ("threads", $"{job.Threads}"),
                    ("SIMD", Stein.InstructionSet),
                    ("BLAS", string.Join(", ", new[] { job.Blas.Name, job.Blas.Version, job.Blas.Path }
                        .Where(part => !string.IsNullOrEmpty(part)))),
                ]);
                output.WriteLine("\nBuilt-in models:");
                Text.Facts(output, [.. BuiltInModels.Names.Select(name => ($"  {name}", BuiltInModels.Describe(name)))]);
            });
    }
}
