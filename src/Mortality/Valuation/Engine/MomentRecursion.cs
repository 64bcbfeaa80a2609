namespace Mortality.Valuation;

/// <summary>
/// Works back through a contract's flows, keeping the moments of what is still to be paid in each state.
/// </summary>
/// <remarks>
/// Every figure is conditional on its state, so ages that few reach keep their digits. Within a year, amounts are
/// values at its start.
/// </remarks>
internal sealed class MomentRecursion
{
    private readonly Projector projector;
    private readonly FlowPlan plan;
    private readonly LifeState[] states;
    private readonly SliceOutcomes outcomes;
    private readonly Mixture mixture;
    private readonly double[] paid;
    private readonly List<double> cuts = [];
    private readonly List<(double Phase, Flow Flow, double Amount)> payments = [];
    private Moments[] later, earlier;

    public MomentRecursion(Projector projector)
    {
        this.projector = projector;
        plan = projector.Plan;
        states = !plan.HasSpouse ? [LifeState.First, LifeState.None]
            : plan.Deferment == 0 ? [LifeState.Both, LifeState.First, LifeState.Spouse, LifeState.None]
            : [LifeState.Both, LifeState.First, LifeState.Spouse, LifeState.None, LifeState.EarlySpouse];
        mixture = new(plan.PartCount);
        outcomes = new(projector, mixture);
        paid = new double[plan.PartCount];
        later = [.. Enumerable.Range(0, LifeStates.Count).Select(_ => new Moments(plan.PartCount))];
        earlier = [.. Enumerable.Range(0, LifeStates.Count).Select(_ => new Moments(plan.PartCount))];
    }

    /// <summary>
    /// The covariances on the valuation date, with everybody alive, of the payments within so many years.
    /// </summary>
    public double[] Covariances(int years)
    {
        for (int year = years - 1; year >= 0; year--)
        {
            Lapse(year);
            foreach (LifeState state in states)
            {
                later[(int)state].Scale(projector.Interest.Factor[Row(year)]);
            }

            Cross(year);
        }

        return later[(int)states[0]].Covariance;
    }

    /// <summary>The year whose survival and interest serve for this one.</summary>
    private int Row(int year) => Math.Min(year, projector.Years - 1);

    private void Lapse(int year)
    {
        double rate = plan.LapseRate(year);
        if (rate == 0)
        {
            return;
        }

        Flow? surrender = Array.Find(plan.Flows, flow => flow.Trigger == Trigger.OnLapse);
        foreach (LifeState state in states)
        {
            Array.Clear(paid);
            mixture.Add(1 - rate, paid, later[(int)state]);
            if (surrender is not null)
            {
                paid[surrender.Part] = surrender.Levels.In(year) * surrender.States.In(state);
            }

            mixture.Add(rate, paid, later[(int)LifeState.Over]);
            mixture.MoveTo(later[(int)state]);
        }
    }

    /// <summary>Steps from the end of a year to its start, by way of every date on which something changes.</summary>
    private void Cross(int year)
    {
        Schedule(year);
        outcomes.BeginYear(year, Row(year));
        double to = 1;
        int next = payments.Count - 1;
        for (int i = cuts.Count - 1; i >= 0; i--)
        {
            double from = cuts[i];
            if (from < to)
            {
                outcomes.BeginSlice(from, to, later);
                foreach (LifeState state in states)
                {
                    outcomes.Enumerate(state);
                    mixture.MoveTo(earlier[(int)state]);
                }

                (later, earlier) = (earlier, later);
                to = from;
            }

            for (; next >= 0 && payments[next].Phase == from; next--)
            {
                (_, Flow flow, double amount) = payments[next];
                foreach (LifeState state in states)
                {
                    later[(int)state].Mean[flow.Part] += amount * flow.States.In(state);
                }
            }
        }
    }

    /// <summary>Lists a year's payments on fixed dates and the phases that cut it, both in order.</summary>
    private void Schedule(int year)
    {
        payments.Clear();
        cuts.Clear();
        cuts.Add(0);
        cuts.AddBirthdays(projector.First);
        cuts.AddBirthdays(projector.Spouse);
        CutAt(plan.Deferment - year);
        foreach (Flow flow in plan.Flows)
        {
            if (!flow.HasDates && flow.From < year + 1 && flow.To > year)
            {
                CutAt(flow.From - year);
                CutAt(flow.To - year);
                cuts.AddSteps(flow);
            }
            else if (flow.Trigger is Trigger.InAdvance or Trigger.InArrears)
            {
                ScheduleDates(flow, year);
            }
        }

        cuts.Sort();
        payments.Sort((one, other) => one.Phase.CompareTo(other.Phase));
    }

    private void ScheduleDates(Flow flow, int year)
    {
        int first = (int)Math.Max(flow.Start - year * flow.PerYear, 0);
        double end = Math.Min(flow.End - year * flow.PerYear, flow.PerYear);
        double amount = first < end ? flow.Size * flow.Levels.In(year) : 0;
        for (int date = first; date < end; date++)
        {
            double phase = flow.PhaseOf(date);
            payments.Add((phase, flow, amount * projector.Interest.In(Row(year), phase)));
            cuts.Add(phase);
        }
    }

    private void CutAt(double phase)
    {
        if (phase is > 0 and < 1)
        {
            cuts.Add(phase);
        }
    }
}
