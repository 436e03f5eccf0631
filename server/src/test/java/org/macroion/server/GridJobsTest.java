package org.macroion.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.macroion.v1.Quantity.QUANTITY_DENSITY;
import static org.macroion.v1.Quantity.QUANTITY_PAIR;
import static org.macroion.v1.Quantity.QUANTITY_TRIPLET;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.macroion.client.GridSink;
import org.macroion.client.Grids;
import org.macroion.v1.BackendStatus;
import org.macroion.v1.Failure;
import org.macroion.v1.FailureCode;
import org.macroion.v1.GridHeader;
import org.macroion.v1.Progress;
import org.macroion.v1.Quantity;
import org.macroion.v1.Result;

/** Literal values come from independent sums over images in real space. */
class GridJobsTest extends LoopbackTest {
  @Test
  void ionsAndPotential() {
    GridRecipes.checkIons(client, "simd");
  }

  @Test
  void threeFieldsOfADimerInAShiftedBox() {
    var job = Fixtures.dimer(30).setBackend("jtransforms");
    var configuration = job.getConfigurationBuilder();
    List<Double> origin = List.of(-265.0, 40.0, 7.0);
    configuration.getBoxBuilder().addAllOriginNm(origin);
    for (int i = 0; i < 6; i++) {
      configuration.setPositionsNm(i, configuration.getPositionsNm(i) + origin.get(i % 3));
    }
    List<Progress> progress = new ArrayList<>();
    Grids grids = client.grid(job.build(), progress::add);

    assertNode(grids, QUANTITY_DENSITY, (10 * 30 + 15) * 30 + 14, 9.462511969149877e-6);
    assertNode(grids, QUANTITY_PAIR, (9 * 30 + 19) * 30 + 29, 201.1117886372565);
    assertNode(grids, QUANTITY_TRIPLET, (10 * 30 + 14) * 30 + 22, -87.07532322730573);
    assertThat(grids.result().getGrid().getBackend()).isEqualTo("jtransforms");
    assertThat(grids.result().getGrid().getErrorEstimate()).isPositive().isLessThanOrEqualTo(1e-4);
    assertThat(grids.result().getSuspension().getVolumeFraction())
        .isCloseTo(2 * Math.PI / 6 / 125, withinPercentage(1e-10));
    assertThat(progress.stream().map(Progress::getFraction).toList()).isNotEmpty().isSorted();
  }

  /** With b + a in place of b the lattice is the same, and node (i, j, k) moves to i − j. */
  @Test
  void aSkewedBoxGivesTheSameField() {
    var job = Fixtures.dimer(30).addQuantities(QUANTITY_PAIR);
    var box = job.getConfigurationBuilder().getBoxBuilder().clear();
    box.addAllEdgesNm(List.of(530.0, 0.0, 0.0, 530.0, 530.0, 0.0, 0.0, 0.0, 530.0));
    assertNode(
        client.grid(job.build()), QUANTITY_PAIR, (20 * 30 + 19) * 30 + 29, 201.1117886372565);
  }

  @Test
  void anAllowedOverlapIsAWarning() {
    var job = Fixtures.linearDensity(8).setAllowOverlap(true);
    job.getSuspensionBuilder().setDiameterNm(200);
    assertThat(client.grid(job.build()).result().getWarningsList())
        .anyMatch(warning -> warning.getCode().equals("overlap"));
  }

  @Test
  void aNamedBackendRunsOrSaysWhyNot() {
    for (BackendStatus backend : client.backends()) {
      var request = Fixtures.grid(job -> job.setBackend(backend.getName()));
      var answer = Fixtures.answers(client, List.of(request)).get(0);
      if (backend.getAvailable()) {
        assertThat(answer.getResult().getGrid().getBackend()).isEqualTo(backend.getName());
      } else {
        assertThat(answer.getFailure())
            .extracting(Failure::getCode, Failure::getMessage)
            .containsExactly(FailureCode.FAILURE_CODE_BACKEND_UNAVAILABLE, backend.getDetail());
      }
    }
  }

  private static void assertNode(Grids grids, Quantity quantity, int node, double expected) {
    double[] values = grids.values(quantity);
    var defined = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double largest = Math.max(-defined.getMin(), defined.getMax());
    assertThat(values[node]).isCloseTo(expected, within(1e-4 * largest));
    assertThat(grids.result().getGrid().getFieldsList())
        .filteredOn(header -> header.getQuantity() == quantity)
        .singleElement()
        .extracting(GridHeader::getMin, GridHeader::getMax)
        .containsExactly(defined.getMin(), defined.getMax());
  }

  @Test
  void aGibibyteGridPassesDefaultMessageLimits() {
    var sink = new Sum();
    Result result = client.grid(Fixtures.linearDensity(512).build(), sink, progress -> {});
    assertThat(sink.nodes).isEqualTo(512 * 512 * 512);
    assertThat(result.getGrid().getFields(0).getPointsList()).containsExactly(512, 512, 512);
    // The microions neutralise two macroions of valence 200.
    assertThat(sink.total * Math.pow(530.0 / 512, 3)).isCloseTo(400, withinPercentage(0.1));
  }

  @Test
  void positionsBeyondOneMessageAreUploaded() {
    int side = 57;
    var job = Fixtures.linearDensity(4);
    job.getSuspensionBuilder().setValence(5);
    var configuration = job.getConfigurationBuilder().clear();
    for (int i = 0; i < side * side * side; i++) {
      for (int cell : new int[] {i % side, i / side % side, i / side / side}) {
        configuration.addPositionsNm(150.0 * cell);
      }
    }
    configuration.getBoxBuilder().addAllEdgesNm(List.of(150.0 * side, 150.0 * side, 150.0 * side));
    assertThat(job.build().getSerializedSize()).isGreaterThan(4 << 20);
    // A lost macroion would change the volume fraction, and a garbled one would overlap.
    assertThat(client.grid(job.build()).result().getSuspension().getVolumeFraction())
        .isCloseTo(Math.PI / 6 * Math.pow(106.0 / 150, 3), withinPercentage(1e-10));
  }

  private static final class Sum implements GridSink {
    long nodes;
    double total;

    @Override
    public void begin(GridHeader header) {}

    @Override
    public void write(ByteBuffer values) {
      for (; values.hasRemaining(); nodes++) {
        total += values.getDouble();
      }
    }
  }
}
