using System.Reflection;
using SteinPi.Warnings;

namespace SteinPi.Tests.Warnings;

public class CatalogueTests
{
    private static readonly Concern[] s_all =
        [.. typeof(Concern).GetProperties(BindingFlags.Public | BindingFlags.Static).Select(entry => (Concern)entry.GetValue(null))];

    [Fact]
    public void Every_warning_has_its_own_code_and_a_remedy_and_names_no_flag_in_the_library()
    {
        Assert.Distinct(s_all.Select(concern => concern.Code));
        Assert.All(s_all.Select(concern => concern.Describe(["a"], 1, 2, 3)), warning =>
        {
            Assert.Matches("^[a-z_]+$", warning.Code);
            Assert.EndsWith(".", warning.Remedy);
            Assert.DoesNotMatch(@"--[a-z]|[{}]", warning.ToString());
            Assert.DoesNotMatch("[a-z]Limit|[a-z]Method|[{}]", warning.ToolText);
        });
    }

    [Fact]
    public void A_concern_is_listed_once_with_all_its_parameters_whose_names_stay_text()
    {
        var log = new WarningLog { CoordinateNames = ["a[1|2]", "{1}", "c"] };
        log.AddForCoordinate(Concern.ConstantColumns, 0);
        log.Add(Concern.WeighedSubset, 2000, 10_000);
        log.AddForCoordinate(Concern.ConstantColumns, 1);
        log.AddForCoordinate(Concern.ConstantColumns, 0);

        SteinWarning[] warnings = log.Describe();
        Assert.Equal(["constant_columns", "weighed_subset"], warnings.Codes());
        Assert.Equal(["a[1|2]", "{1}"], warnings[0].Parameters);
        Assert.Contains("a[1|2] and {1}.", log[0]);
        Assert.StartsWith("Only 2,000 evenly spaced states of 10,000", log[1]);
        Assert.Contains("TimeLimit", log[1]);
        Assert.Contains("--time-limit", warnings[1].ToolText);
    }
}
