using Mortality.IO;
using Mortality.Models;

namespace Mortality.Benchmarks;

/// <summary>APC and M7 against R's glm, and Renshaw-Haberman against gnm, on Australian men aged 55-89 in 1961-2011.</summary>
internal sealed class CohortModelComparison : IComparison
{
    public string Name => "cohort-models";

    public void Run()
    {
        var options = new ReadOptions { Sex = Sex.Male, ExposurePath = Peer.DataFile("hmd/AUS.Exposures_1x1.txt") };
        MortalityData data = MortalityFile.Read(Peer.DataFile("hmd/AUS.Deaths_1x1.txt"), options).SelectAges(55, 89).SelectYears(1961, 2011);
        Dictionary<string, double> peer = Peer.RunOn(data, "cohort-models.R");
        (string Key, string Label, string Peer, AgePeriodCohortModel Model)[] cases =
        [
            ("apc", "APC", "glm", new ApcModel()),
            ("m7", "M7", "glm", new M7Model()),
            ("rh", "Renshaw-Haberman, Hunt-Villegas", "gnm", new RenshawHabermanModel()),
            ("free", "Renshaw-Haberman, unrestricted", "gnm", new RenshawHabermanModel { HuntVillegas = false }),
        ];
        foreach ((string key, string label, string rival, AgePeriodCohortModel model) in cases)
        {
            Peer.Agree($"The deviance of {label}", model.Fit(data).Deviance, peer[key + "Deviance"], 1e-6);
            Timing.PrintRatio(label, Timing.Median(() => model.Fit(data)), rival, peer[key + "Seconds"]);
        }
    }
}
