namespace SteinPi.Models;

/// <summary>The response and predictors of each <see cref="Regression"/>.</summary>
internal static class Regressions
{
    public static Regression EarnHeight(Table t) => new(t["earn"], [t["height"]]);

    public static Regression LogEarnLogHeightMale(Table t) => new(t.Log("earn"), [t.Log("height"), t["male"]]);

    public static Regression LogEarnInteractionZ(Table t) => new(t.Log("earn"), Interaction(t.Standardized("height"), t["male"]));

    public static Regression KidScoreMomHs(Table t) => new(t["kid_score"], [t["mom_hs"]], cauchyPrior: true);

    public static Regression KidScoreMomIq(Table t) => new(t["kid_score"], [t["mom_iq"]], cauchyPrior: true);

    public static Regression KidScoreMomHsIq(Table t) => new(t["kid_score"], [t["mom_hs"], t["mom_iq"]], cauchyPrior: true);

    public static Regression KidScoreInteraction(Table t) => new(t["kid_score"], Interaction(t["mom_hs"], t["mom_iq"]), cauchyPrior: true);

    public static Regression KidScoreInteractionC(Table t) => new(t["kid_score"], Interaction(t.Centered("mom_hs"), t.Centered("mom_iq")));

    public static Regression KidScoreInteractionC2(Table t) => new(t["kid_score"], Interaction(t["mom_hs"] - 0.5, t["mom_iq"] - 100));

    public static Regression KidScoreInteractionZ(Table t) =>
        new(t["kid_score"], Interaction(t.Standardized("mom_hs") / 2, t.Standardized("mom_iq") / 2));

    public static Regression KidScoreMomWork(Table t) => new(t["kid_score"], t.Levels("mom_work"));

    public static Regression Mesquite(Table t) =>
        new(t["weight"], [t["diam1"], t["diam2"], t["canopy_height"], t["total_height"], t["density"], t["group"]]);

    public static Regression LogMesquite(Table t) =>
        new(t.Log("weight"), [t.Log("diam1"), t.Log("diam2"), t.Log("canopy_height"), t.Log("total_height"), t.Log("density"), t["group"]]);

    public static Regression LogMesquiteLogVolume(Table t) => new(t.Log("weight"), [LogVolume(t)]);

    public static Regression LogMesquiteLogVa(Table t) => new(t.Log("weight"), [LogVolume(t), LogArea(t), t["group"]]);

    public static Regression LogMesquiteLogVash(Table t) =>
        new(t.Log("weight"), [LogVolume(t), LogArea(t), LogShape(t), t.Log("total_height"), t["group"]]);

    public static Regression LogMesquiteLogVas(Table t) =>
        new(t.Log("weight"), [LogVolume(t), LogArea(t), LogShape(t), t.Log("total_height"), t.Log("density"), t["group"]]);

    public static Regression Nes(Table t) =>
        new(t["partyid7"], [t["real_ideo"], t["race_adj"], .. t.Levels("age_discrete"), t["educ1"], t["gender"], t["income"]]);

    private static double[][] Interaction(double[] a, double[] b) => [a, b, a * b];

    private static double[] LogVolume(Table t) => LogArea(t) + t.Log("canopy_height");

    private static double[] LogArea(Table t) => t.Log("diam1") + t.Log("diam2");

    private static double[] LogShape(Table t) => t.Log("diam1") - t.Log("diam2");
}
