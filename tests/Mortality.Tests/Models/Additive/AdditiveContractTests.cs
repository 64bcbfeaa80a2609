using Mortality.Models;

namespace Mortality.Tests.Models.Additive;

public class AdditiveContractTests() : ModelContract(new AdditiveModel());
