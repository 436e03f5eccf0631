package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.macroion.server.Fixtures.SALTY;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.ComputeResponse;
import org.macroion.v1.Expansion;
import org.macroion.v1.Result;
import org.macroion.v1.Suspension;

/** Literal values come from an independent quadrature of the theory's defining integrals. */
class RadialJobsTest extends LoopbackTest {
  @Test
  void state() {
    Result result = client.state(SALTY);
    assertClose(result.getState().getKappaPerNm(), 0.008946673185008662);
    assertClose(result.getState().getCounterionDensityPerNm3(), 7.716603301425229e-6);
    assertClose(result.getVolumeEnergy().getLinearKt(), -526.0845042367273);
    assertClose(result.getVolumeEnergy().getCorrectionKt(), -25.16321421458732);
  }

  @Test
  void pair() {
    var pair = client.pair(SALTY, 250, 120).getPair();
    assertClose(pair.getLinearKt(1), 380.005434960647);
    assertClose(pair.getCorrectionKt(1), -110.80302013799947);
    assertClose(pair.getTotalKt(0), 57.00556336775958 - 16.31158494167912);
    assertClose(pair.getForceKtPerNm(1), 5.309128514771212);
  }

  @Test
  void profileWarnsOfANegativeDensity() {
    Result result = client.profile(SALTY, 25, 75);
    assertClose(result.getProfile().getLinearPerNm3(1), 1.8767485034149917e-5);
    assertClose(result.getProfile().getTotalPerNm3(0), -3.7665342837855195e-6);
    assertThat(result.getWarningsList()).anyMatch(w -> w.getCode().equals("negative_density"));
  }

  @Test
  void triplet() {
    var triplet = client.triplet(SALTY, 110, 170, 130, 120, 125, 240).getTriplet();
    assertClose(triplet.getEnergyKt(0), -73.23699340662962);
    assertClose(triplet.getEnergyKt(1), -45.16389626130075);
  }

  @Test
  void theResolvedSuspensionCanBeSentAgain() {
    Result first =
        client.state(SALTY.toBuilder().setTemperatureKelvin(298.15).setPermittivity(78.5).build());
    Suspension resolved = first.getSuspension();
    // e² / (4π ε₀ k) = 16710.0947 nm K
    assertClose(resolved.getBjerrumLengthNm(), 16710.0947 / (298.15 * 78.5));
    assertThat(resolved.getCounterionValence()).isEqualTo(1);
    assertThat(resolved.getExpansion()).isEqualTo(Expansion.EXPANSION_PUBLISHED);
    assertThat(client.state(resolved).getState()).isEqualTo(first.getState());
  }

  @Test
  void eachRequestOfAMixedStreamGetsItsOwnAnswer() {
    List<ComputeRequest> requests =
        IntStream.range(0, 2000)
            .mapToObj(
                i ->
                    Fixtures.state(s -> s.setValence(i % 3 == 0 ? Double.NaN : i)).toBuilder()
                        .setId(Integer.toString(i))
                        .build())
            .toList();
    List<ComputeResponse> answers = Fixtures.answers(client, requests);
    assertThat(answers).extracting(ComputeResponse::getId).hasSize(2000).doesNotHaveDuplicates();
    for (ComputeResponse answer : answers) {
      int i = Integer.parseInt(answer.getId());
      if (i % 3 == 0) {
        assertThat(answer.getFailure().getField()).isEqualTo("valence");
      } else {
        double density = i * 0.01 / (Math.PI / 6 * 1e6) / 0.99;
        assertClose(answer.getResult().getState().getCounterionDensityPerNm3(), density);
      }
    }
  }

  @Test
  void theLargestResultFitsInOneMessage() {
    var linear = SALTY.toBuilder().setExpansion(Expansion.EXPANSION_LINEAR).build();
    double[] r = IntStream.range(0, Limits.MAX_VALUES).mapToDouble(i -> 100 + i / 100.0).toArray();
    assertThat(client.pair(linear, r).getPair().getForceKtPerNmCount()).isEqualTo(r.length);
  }

  private static void assertClose(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, withinPercentage(1e-4));
  }
}
