package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.macroion.client.MacroionException;
import org.macroion.v1.CellJob;
import org.macroion.v1.CellResult;
import org.macroion.v1.Expansion;
import org.macroion.v1.MeanDensityJob;
import org.macroion.v1.PairComparison;
import org.macroion.v1.PairJob;
import org.macroion.v1.PairResult;
import org.macroion.v1.Result;
import org.macroion.v1.Suspension;
import org.macroion.v1.YukawaFit;

/** The cell model, and what is built on it. Literal values come from an independent solver. */
class EffectiveChargeTest extends LoopbackTest {
  private static final Suspension SALT_FREE =
      Fixtures.SALTY.toBuilder().setValence(500).clearSaltMolar().build();

  @ParameterizedTest
  @CsvSource({
    "5000, 0.01, 0, 600.57128, 0.0086921307, 8.4206269e-6",
    "2000, 0.05, 20e-6, 664.44171, 0.020984746, 2.4990851e-5"
  })
  void theCellMatchesTheReference(
      double bare, double fraction, double salt, double valence, double kappa, double pressure) {
    var job =
        CellJob.newBuilder()
            .setReservoir(salt > 0)
            .setSuspension(
                SALT_FREE.toBuilder()
                    .setValence(bare)
                    .setVolumeFraction(fraction)
                    .setSaltMolar(salt));
    Result result = client.cell(job.build());
    CellResult cell = result.getCell();
    assertThat(result.getWarningsList()).isEmpty();
    assertThat(cell.getEffectiveValence()).isCloseTo(valence, withinPercentage(1e-4));
    assertThat(cell.getEffectiveKappaPerNm()).isCloseTo(kappa, withinPercentage(1e-4));
    assertThat(cell.getOsmoticPressureKtPerNm3()).isCloseTo(pressure, withinPercentage(1e-4));
    assertThat(cell.getRNmList()).hasSize(101).startsWith(50.0).endsWith(50 / Math.cbrt(fraction));
    assertThat(cell.getCounterionsPerNm3(100) + cell.getCoionsPerNm3(100) - 2 * salt * 0.602214076)
        .isCloseTo(pressure, withinPercentage(1e-4));
  }

  @Test
  void theComparisonHoldsEachExpansionAndTheRenormalisedPotential() {
    var job = PairJob.newBuilder().setSuspension(SALT_FREE).addRNm(100).setCompare(true);
    PairResult pair = client.pair(job.build()).getPair();
    PairComparison all = pair.getComparison();
    var consistent = SALT_FREE.toBuilder().setExpansion(Expansion.EXPANSION_CONSISTENT).build();
    assertThat(all.getDlvoKtList()).isEqualTo(pair.getLinearKtList());
    assertThat(all.getPublishedKtList()).isEqualTo(pair.getTotalKtList());
    assertThat(all.getConsistentKtList())
        .isEqualTo(client.pair(consistent, 100).getPair().getTotalKtList());
    assertThat(all.getRenormalisedKt(0))
        .isCloseTo(
            Math.pow(381.35955 / (1 + 50 * 0.0072573476), 2) * 0.714 / 100, withinPercentage(1e-4));
  }

  @Test
  void aFitToLinearTheoryReturnsItsParameters() {
    var job =
        PairJob.newBuilder()
            .setFit(true)
            .addAllRNm(List.of(100.0, 200.0, 400.0))
            .setSuspension(SALT_FREE.toBuilder().setExpansion(Expansion.EXPANSION_LINEAR));
    Result result = client.pair(job.build());
    YukawaFit fit = result.getPair().getFit();
    assertThat(fit.getValence()).isCloseTo(500, within(1e-6));
    assertThat(fit.getKappaPerNm()).isCloseTo(result.getState().getKappaPerNm(), within(1e-11));
    assertThat(fit.getResidual()).isLessThan(1e-9);
  }

  @Test
  void farAwayTheMeanDensityNeutralisesTheMacroions() {
    var job = MeanDensityJob.newBuilder().setSuspension(SALT_FREE).addRNm(1e4).addGRNm(100).addG(1);
    Result result = client.meanDensity(job.build());
    assertThat(result.getMeanDensity().getDensityPerNm3(0))
        .isCloseTo(500 * result.getState().getMacroionDensityPerNm3(), withinPercentage(1e-7));
    assertThatThrownBy(() -> client.meanDensity(job.addG(1).build()))
        .isInstanceOfSatisfying(MacroionException.class, e -> assertThat(e.field()).contains("g"));
  }
}
