using System.Reflection;
using SteinPi.AutoDiff;

namespace SteinPi.Tests;

/// <summary>What only F# calls. The samples' tests compile and run an F# model.</summary>
public class FSharpSupportTests
{
    [Theory]
    [InlineData("op_Addition", 8)]
    [InlineData("op_Subtraction", 4)]
    [InlineData("op_Multiply", 12)]
    [InlineData("op_Division", 3)]
    public void Every_mix_of_operands_has_an_operator(string name, double expected)
    {
        static object[] Forms(double x) => [(Real)x, (RealVector)new[] { x }, x, new[] { x }];
        MethodInfo[] operators = [.. typeof(Real).GetMethods(), .. typeof(RealVector).GetMethods()];
        foreach ((object a, object b) in from a in Forms(6) from b in Forms(2) where IsOurs(a) || IsOurs(b) select (a, b))
        {
            MethodInfo method = operators.Single(m =>
                m.Name == name && m.GetParameters().Select(p => p.ParameterType).SequenceEqual([a.GetType(), b.GetType()]));
            Assert.Equal(expected, Derivatives.Value(() => method.Invoke(null, [a, b]) is var r && r is RealVector v ? v[0] : (Real)r));
        }

        static bool IsOurs(object operand) => operand is Real or RealVector;
    }

    [Fact]
    public void Every_method_that_takes_Reals_is_overloaded()
    {
        Type[] classes = [typeof(Densities), typeof(Pointwise), typeof(LogCdf), typeof(LogCcdf), typeof(Functions)];
        Assert.Empty(
            from method in classes.SelectMany(type => type.GetMethods())
            group method by (method.DeclaringType, method.Name, method.GetParameters().Length) into overloads
            where overloads.Count() == 1 && overloads.Single().GetParameters().Any(p => p.ParameterType == typeof(Reals))
            select overloads.Key);
    }

    [Fact]
    public void A_density_keeps_its_natural_delegate_type()
    {
        var normal = Densities.Normal;
        Assert.IsType<Func<Reals, Reals, Reals, Real>>(normal);
    }
}
