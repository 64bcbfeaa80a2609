namespace Mortality.Models;

/// <summary>How a <see cref="MultinomialLogitModel"/> finds its coefficients.</summary>
public enum LogitEstimator
{
    /// <summary>Maximises the multinomial likelihood of the deaths and survivors. A cell with no deaths counts like any other.</summary>
    MaximumLikelihood,

    /// <summary>Regresses the observed log-odds on the terms, as Valter (2019) does. Every cell weighs the same, however few its deaths.</summary>
    LeastSquares,
}

/// <summary>What least squares does with a cell that has no deaths, and so no finite log-odds.</summary>
public enum LogitZeroCells
{
    /// <summary>Counts half a death in it.</summary>
    HalfDeath,

    /// <summary>Leaves it out, which overstates rare causes.</summary>
    LeaveOut,
}

/// <summary>How a <see cref="MultinomialLogitFit"/> carries its log-odds past the data.</summary>
public enum LogitExtrapolation
{
    /// <summary>Starts from the latest observed rates, shrinks poorly known trends towards 0, and lets rising trends fade.</summary>
    Steadied,

    /// <summary>Puts the future t into the fitted equation, as R's <c>predict</c> would. A rising trend rises for ever.</summary>
    Regression,
}
