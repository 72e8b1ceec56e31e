using SteinPi.Analyses;

switch (args)
{
    case ["ab"]:
        AbTest.Run(Console.Out);
        return 0;
    case ["slopes"]:
        VaryingSlopes.Run(Console.Out);
        return 0;
    case ["survival"]:
        Survival.Run(Console.Out);
        return 0;
    default:
        Console.Error.WriteLine("usage: SteinPi.Analyses ab|slopes|survival");
        return 2;
}
