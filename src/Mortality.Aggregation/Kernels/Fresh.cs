using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

internal static class Fresh
{
    private const int Page = 512, LeastPages = 128;

    /// <summary>
    /// An array for a result, not cleared, whose pages another thread touches while the work begins. Faulting fresh
    /// memory in can take half of the time on a virtual machine. The touch is an atomic operation that changes nothing,
    /// so it does not matter when it runs.
    /// </summary>
    public static double[] Array(int length)
    {
        double[] values = GC.AllocateUninitializedArray<double>(length);
        if (length >= LeastPages * Page && Environment.ProcessorCount > 1)
        {
            ThreadPool.UnsafeQueueUserWorkItem(Touch, values, preferLocal: false);
        }

        return values;
    }

    private static void Touch(double[] values)
    {
        for (int i = 0; i < values.Length; i += Page)
        {
            Interlocked.Add(ref Unsafe.As<double, long>(ref values[i]), 0);
        }
    }
}
