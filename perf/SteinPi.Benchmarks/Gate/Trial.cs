namespace SteinPi.Benchmarks;

/// <summary>One workload's evidence: its time beside a yardstick's, round by round, over as many attempts as it takes.</summary>
internal sealed class Trial(string name)
{
    private const int Rounds = 20;

    // Code that has become many times slower must not keep the gate running for many times as long.
    private const double MostSecondsInAttempt = 10;

    private readonly List<double> _ratios = [];
    private readonly List<double> _seconds = [];

    public string Name => name;

    public int Attempts { get; private set; }

    /// <summary>The median over every round so far.</summary>
    public double Ratio => Measure.Median(_ratios);

    public double Seconds => Measure.Median(_seconds);

    /// <summary>What the call that allocated most did, in the attempt where that was least.</summary>
    public long Bytes { get; private set; } = long.MaxValue;

    /// <inheritdoc cref="Bytes"/>
    public long YardstickBytes { get; private set; } = long.MaxValue;

    /// <summary>
    /// Runs the trials in turn, so that each is spread over the whole attempt and meets the same neighbours as its yardstick.
    /// </summary>
    public static void Attempt(IEnumerable<(Trial Trial, Workload Subject, Workload Yardstick)> entries)
    {
        var bouts = entries.Select(entry => new Bout(entry.Trial, entry.Subject, entry.Yardstick)).ToList();
        double end = ThreadClock.Now() + MostSecondsInAttempt;
        for (int round = 0; round < Rounds && (round < 3 || ThreadClock.Now() < end); round++)
        {
            bouts.ForEach(bout => bout.Play(subjectFirst: round % 2 == 0));
        }

        bouts.ForEach(bout => bout.End());
    }

    private sealed class Bout
    {
        private readonly Trial _trial;
        private readonly Workload _subject, _yardstick;
        private long _bytes, _yardstickBytes;

        public Bout(Trial trial, Workload subject, Workload yardstick)
        {
            (_trial, _subject, _yardstick) = (trial, subject, yardstick);

            // The first calls compile the code and size its buffers.
            subject.Try();
            yardstick.Try();
        }

        public void Play(bool subjectFirst)
        {
            var first = (subjectFirst ? _subject : _yardstick).Try();
            var second = (subjectFirst ? _yardstick : _subject).Try();
            var (subject, yardstick) = subjectFirst ? (first, second) : (second, first);
            _trial._ratios.Add(subject.Seconds / yardstick.Seconds);
            _trial._seconds.Add(subject.Seconds);
            (_bytes, _yardstickBytes) = (Math.Max(_bytes, subject.Bytes), Math.Max(_yardstickBytes, yardstick.Bytes));
        }

        public void End()
        {
            _trial.Attempts++;
            (_trial.Bytes, _trial.YardstickBytes) = (Math.Min(_trial.Bytes, _bytes), Math.Min(_trial.YardstickBytes, _yardstickBytes));
        }
    }
}
