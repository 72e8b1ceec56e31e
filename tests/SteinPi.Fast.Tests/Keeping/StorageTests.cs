using System.IO.Compression;
using System.Text.Json;
using SteinPi.AutoDiff;

namespace SteinPi.Tests;

public class StorageTests
{
    private static readonly Model s_model = Model.Create(p =>
    {
        Real x = p.Real("x"), rate = p.Real("rate", lower: 0);
        p.Derive("product", x * rate);
        return Densities.Normal(x, 1, 2) + Densities.Gamma(rate, 9, 3);
    });

    public static TheoryData<string> Kinds => ["quick", "weights", "thin", "nuts", "tempered"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_loaded_posterior_is_the_one_that_was_saved(string kind)
    {
        Posterior saved = Stein.Sample(s_model, kind switch
        {
            "quick" => SampleOptions.Quick,
            "weights" => new() { Draws = 20 },
            "thin" => new() { Draws = 200, Method = SampleMethod.Thin },
            "nuts" => new() { Draws = 100, Sampler = SamplerKind.Nuts },
            _ => new() { Sampler = SamplerKind.Tempered },
        });
        Posterior loaded = Posterior.Load(new MemoryStream(Bytes(saved)));

        Assert.Equal(JsonSerializer.Serialize(saved.Summary), JsonSerializer.Serialize(loaded.Summary));
        Assert.Equal(saved.Report, loaded.Report);
        Assert.Equal(saved.Resample(50, seed: 2).Values.ToArray(), loaded.Resample(50, seed: 2).Values.ToArray());
        Assert.Equal(saved.Estimate(draw => draw["rate"] > 3 ? 1 : 0), loaded.Estimate(draw => draw["rate"] > 3 ? 1 : 0));
        Assert.Equal(Bytes(saved), Bytes(loaded));
    }

    [Fact]
    public void A_file_of_version_1_opens_and_can_be_updated()
    {
        using FileStream file = File.OpenRead(Path.Combine(Prerequisite.RepositoryRoot, "tests/SteinPi.Fast.Tests/Keeping/version-1.npz"));
        Posterior posterior = Posterior.Load(file);
        Assert.Equal(["x", "rate", "product"], posterior.Names);
        Close.Vectors([1, 3, 3], posterior.Mean(), 0.01);
        Close.Absolute(3, posterior.Resample(2000).Column("rate").Average(), 0.02);
        Assert.Equal(DrawSource.Reweighed, Stein.Update(posterior, s_model).Report.Source);
    }

    [Fact]
    public void A_quick_fit_of_seven_parameters_takes_under_100_kilobytes() =>
        Assert.InRange(Bytes(Stein.Sample(new Conjugate(104, 7).Model, SampleOptions.Quick)).Length, 10_000, 100_000);

    [Fact]
    public void A_cut_or_damaged_file_is_refused_unless_the_damage_changes_nothing()
    {
        byte[] whole = Bytes(Stein.Sample(s_model, new() { Draws = 10, Warmup = 50 }));
        for (int place = 0; place < whole.Length; place += 13)
        {
            Assert.Throws<InvalidDataException>(() => Posterior.Load(new MemoryStream(whole, 0, place)));
            byte[] damaged = [.. whole], again = whole;
            damaged[place] ^= (byte)(1 << (place % 8));
            Exception error = Record.Exception(() => again = Bytes(Posterior.Load(new MemoryStream(damaged))));
            Assert.True(error is null or InvalidDataException && again.AsSpan().SequenceEqual(whole), $"At {place}: {error}");
        }
    }

    [Theory]
    [InlineData("points.npy", 50_000_000, "claims 50,000,000 bytes")]
    [InlineData("steinpi_posterior.npy", 0, "version 2")]
    public void An_oversized_array_or_a_later_version_is_named(string name, int length, string message)
    {
        using var stream = new MemoryStream();
        Stein.Sample(s_model, SampleOptions.Quick).Save(stream);
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            using Stream entry = zip.GetEntry(name).Open();
            entry.SetLength(Math.Max(length, entry.Length));
            entry.Position = 128;
            entry.WriteByte(2);
        }

        stream.Position = 0;
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Posterior.Load(stream)).Message);
    }

    internal static byte[] Bytes(Posterior posterior)
    {
        using var stream = new MemoryStream();
        posterior.Save(stream);
        return stream.ToArray();
    }
}
