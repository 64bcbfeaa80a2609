namespace Mortality.Aggregation;

/// <content>Mixtures.</content>
public sealed partial class LossDistribution
{
    /// <summary>The loss that follows one of <paramref name="components"/> at random, such as one for each posterior draw or scenario.</summary>
    /// <param name="components">
    /// They share a loss unit, and any <see cref="SubtractFrom"/>. They are read once and their points are not kept, so a lazy sequence of
    /// thousands needs the memory of a few.
    /// </param>
    /// <param name="weights">The probability of each. They add up to 1, and are equal by default.</param>
    /// <exception cref="AggregationLimitException">
    /// The points, or the components' intensities, which are kept, would exceed the limits with which they were
    /// aggregated.
    /// </exception>
    public static LossDistribution Mixture(IEnumerable<LossDistribution> components, IEnumerable<double>? weights = null)
    {
        ArgumentNullException.ThrowIfNull(components);
        int expected = components.TryGetNonEnumeratedCount(out int known) ? known : 0;
        double[]? shares = null;
        var mixer = new Mixer();
        int count = 0;
        foreach (LossDistribution component in components)
        {
            ArgumentNullException.ThrowIfNull(component, nameof(components));
            mixer.Admit(component, stillToCome: Math.Max(expected - count, 1));
            shares ??= weights is null ? null : Shares.Normalised(weights, nameof(weights));
            mixer.Add(component, shares is null ? 1 : shares.ElementAtOrDefault(count));
            count++;
        }

        return count > 0 && count == (shares?.Length ?? count)
            ? mixer.Finish()
            : throw new ArgumentException(
                Invariant($"There are {count} components and {shares?.Length ?? weights?.Count() ?? count} weights. ")
                + "Give at least one component, and a weight for each.",
                nameof(components));
    }

    /// <summary>A running weighted sum, on the coarsest lattice that holds every component so far.</summary>
    private sealed class Mixer
    {
        private const int BytesForEachObject = 128;

        private readonly List<(LatticeLaw.Part Part, double Step)> parts = [];
        private List<Book>? books = [];
        private AggregationOptions? options;
        private AggregationMethod method = AggregationMethod.Panjer;
        private Window window = Window.Empty;
        private LossScale scale;
        private Moments moments, unrounded;
        private double total, zero, step, keptBytes;

        public void Add(LossDistribution component, double weight)
        {
            books = component.books is null ? null : books;
            books?.AddRange(component.books!.Select(book => book with { Weight = book.Weight * weight }));
            if (weight == 0)
            {
                return;
            }

            LatticeLaw law = component.law;
            (total, zero) = (total + weight, zero + weight * law.Zero);
            (moments, unrounded) = (moments.Mix(component.moments, weight / total), unrounded.Mix(component.unrounded, weight / total));
            if (law.Parts.Length > 0)
            {
                double own = component.scale.Step, common = Rounder.Divisor(step, own);
                window = Window.Mix(new(window, 1, step / common), new(law.Stored, weight, own / common), options!);
                parts.AddRange(law.Parts.Select(part => (part with { Weight = part.Weight * weight }, own)));
                (step, method) = (common, law.Method == AggregationMethod.Fft ? law.Method : method);
            }
        }

        public LossDistribution Finish()
        {
            LatticeLaw.Part[] all = [.. parts.Select(item => new LatticeLaw.Part(item.Part.Weight / total, item.Part.Model.Stretch(item.Step / step)))];
            var law = new LatticeLaw(zero / total, all, all.Length == 0 ? window : window.Times(1 / total), method, options!);
            return new(law, scale with { Step = Math.Max(step, 1) }, moments, unrounded,
                books?.Select(book => book with { Weight = book.Weight / total }).ToArray());
        }

        /// <summary>The mixture takes the loosest tail and the highest limits of its components.</summary>
        /// <remarks>
        /// Those still to come, this one included, are taken to be of its size, so that a refusal is quick.
        /// </remarks>
        public void Admit(LossDistribution component, int stillToCome)
        {
            (LossScale other, AggregationOptions added) = (component.scale, component.law.Options);
            (scale, options) = options is null ? (other, added) : (scale, options);
            if (other.Unit != scale.Unit)
            {
                throw new ArgumentException(
                    Invariant($"The components have loss units {scale.Unit} and {other.Unit}. Aggregate them all with the same LossUnit."));
            }

            if ((other.Side, other.Constant) != (scale.Side, scale.Constant))
            {
                throw new ArgumentException("The components were not all subtracted from the same constant. Mix them first, then call SubtractFrom.");
            }

            options = options with
            {
                TailProbability = Math.Max(options.TailProbability, added.TailProbability),
                MaxPoints = Math.Max(options.MaxPoints, added.MaxPoints),
                MaxBytes = Math.Max(options.MaxBytes, added.MaxBytes),
            };

            double bytes = BytesForEachObject + component.law.Parts.Sum(part =>
                (part.Model.Sectors.Length + 1.0) * (BytesForEachObject + sizeof(double) * part.Model.Sizes.Length));
            double needed = keptBytes + stillToCome * bytes;
            keptBytes += bytes;
            if (needed > options.MaxBytes)
            {
                throw new AggregationLimitException(
                    Invariant($"Keeping the mixture's components needs {needed:N0} bytes, ")
                    + Invariant($"and MaxBytes is {options.MaxBytes:N0}. ")
                    + Invariant($"Mix fewer, or aggregate them with MaxBytes of {needed:F0} or more."),
                    null);
            }
        }
    }
}
