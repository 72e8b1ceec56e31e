using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Weighting;

namespace SteinPi.Tests;

public class SupportFactorTests
{
    [Theory]
    [MemberData(nameof(Fixtures.Widths), MemberType = typeof(Fixtures))]
    public void Bordering_and_removal_leave_the_factor_of_the_points_that_remain(int bits) =>
        Gen.Select(Gen.Int[1, 260], Gen.Double[0, 1], Gen.Int[0, 9999]).Holds(12, sample =>
        {
            var (n, leaving, seed) = sample;
            Draws draws = Fixtures.Gaussian(n, 6, seed);
            var options = new SteinOptions { Geometry = Fixtures.RandomGeometry(6, seed) };
            using var context = new Context { Width = (SimdWidth)bits };
            context.Begin(threads: 2);

            // Whatever lies outside the triangle must not matter.
            context.Arena.Take<double>(1 << 20).Span.Fill(double.NaN);
            context.Arena.Trim(long.MaxValue);
            var gram = new Gram(PackedDraws.PackEveryRow(context, draws.View, options));
            Block<double> targets = context.Arena.Copy<double>(Fixtures.Normals(n, seed));
            var factor = new SupportFactor(context, n);
            var random = new Random(seed);
            foreach (int[] block in Enumerable.Range(0, n).Chunk(SupportFactor.MostCandidates))
            {
                Assert.Equal(block.Length, factor.Append(gram, targets, context.Arena.Copy<int>(block), n, PivotRule.MostIndependent));
                int[] positions = [.. Enumerable.Range(1, factor.Count - 1).Where(_ => random.NextDouble() < leaving * leaving)];
                int[] staying = [.. factor.Members.Span.ToArray().Where((_, position) => !positions.Contains(position))];
                if (positions.Length > 0)
                {
                    factor.Remove(context.Arena.Copy<int>(positions), targets);
                }

                Assert.Equal(staying, factor.Members.Span.ToArray());
            }

            double[] whole = Stein.Gram(draws, options);
            int[] members = factor.Members.Span.ToArray();
            int size = members.Length;
            var expected = CreateMatrix.Dense(size, size, (i, j) => whole[members[i] * n + members[j]]).Cholesky().Factor;
            var actual = CreateMatrix.Dense(size, size, (i, j) => i < j ? 0 : factor.Lower[i, j]);
            Close.Vectors(expected.ToRowMajorArray(), actual.ToRowMajorArray(), 1e-11);
            var forward = CreateVector.Dense(factor.Forward.Span.ToArray());
            Close.Vectors([.. members.Select(point => targets[point])], [.. actual * forward], 1e-11);
        });
}
