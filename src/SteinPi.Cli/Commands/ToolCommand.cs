using System.CommandLine;
using SteinPi.Cli.Flags;

namespace SteinPi.Cli.Commands;

/// <summary>A command, with the examples that its help shows.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, Argument? argument, Option[] options)
        : base(name, description)
    {
        if (argument is not null)
        {
            Add(argument);
        }

        foreach (Option option in options.Concat(CommonFlags.All))
        {
            Add(option);
        }
    }

    public abstract string[] Examples { get; }

    /// <summary>The options of a command that applies a kernel to files of draws.</summary>
    protected static Option[] OnDraws =>
        [.. InputFlags.Scoring, .. ModelFlags.All, .. OutputFlags.All, .. KernelFlags.All,
            .. KernelFlags.WithoutGradients, .. InputFlags.Layout];

    public abstract void Run(Job job);
}
