namespace Mortality.Models;

/// <summary>A least-squares line, updated point by point about the running means so that nothing cancels.</summary>
internal struct LineFit
{
    private double meanX, meanY, squares, products;

    public int Count { get; private set; }

    /// <summary>0 until there are two distinct points.</summary>
    public readonly double Slope => squares > 0 ? products / squares : 0;

    public readonly double Intercept => meanY - Slope * meanX;

    public void Add(double x, double y)
    {
        double offset = x - meanX;
        Count++;
        meanX += offset / Count;
        meanY += (y - meanY) / Count;
        squares += offset * (x - meanX);
        products += offset * (y - meanY);
    }
}
