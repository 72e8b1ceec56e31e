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
    case ["stores"]:
        Stores.Run(Console.Out, count: 2000, Environment.ProcessorCount);
        return 0;
    case ["stores", var threads] when int.TryParse(threads, out int number) && number > 0:
        Stores.Run(Console.Out, count: 2000, number);
        return 0;
    case ["forecast"]:
        Forecast.Run(Console.Out);
        return 0;
    default:
        Console.Error.WriteLine("usage: SteinPi.Analyses ab|slopes|survival|forecast|stores [THREADS]");
        return 2;
}
