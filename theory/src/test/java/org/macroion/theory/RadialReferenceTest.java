package org.macroion.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RadialReferenceTest {
  static List<JsonObject> cases() {
    return Reference.cases("radial.json");
  }

  @ParameterizedTest(name = "case {index}")
  @MethodSource("cases")
  void matchesIndependentQuadrature(JsonObject reference) {
    Suspension s = Reference.suspension(reference, Reference.option(reference, "volume-fraction"));
    JsonObject state = reference.getAsJsonObject("state");
    VolumeEnergy volume = new VolumeEnergy(s);
    close(s.kappa(), state.get("kappa_per_nm").getAsDouble(), 1e-9);
    close(s.counterionDensity(), state.get("counterion_density_per_nm3").getAsDouble(), 1e-9);
    close(volume.linear(), state.get("volume_energy_linear_kT").getAsDouble(), 1e-9);
    close(volume.correction(), state.get("volume_energy_correction_kT").getAsDouble(), 1e-9);

    PairPotential pair = new PairPotential(s);
    column(reference.getAsJsonObject("pair"), "linear_kT", pair::linear, 1e-9);
    column(reference.getAsJsonObject("pair"), "correction_kT", pair::correction, 1e-9);
    column(reference.getAsJsonObject("pair"), "force_kT_per_nm", pair::force, 1e-7);
    DensityProfile profile = new DensityProfile(s);
    column(reference.getAsJsonObject("profile"), "linear_per_nm3", profile::linear, 1e-9);
    column(reference.getAsJsonObject("profile"), "total_per_nm3", profile::total, 1e-9);

    JsonObject triplets = reference.getAsJsonObject("triplet");
    double[] energies = Reference.numbers(triplets.get("energy_kT"));
    for (int i = 0; i < energies.length; i++) {
      double[] sides = Reference.numbers(triplets.getAsJsonArray("sides_nm").get(i));
      close(new TripletPotential(s).energy(sides[0], sides[1], sides[2]), energies[i], 1e-9);
    }
  }

  private static void column(JsonObject table, String key, DoubleUnaryOperator f, double bound) {
    double[] r = Reference.numbers(table.get("r_nm"));
    double[] wanted = Reference.numbers(table.get(key));
    for (int i = 0; i < r.length; i++) {
      if (!Double.isNaN(wanted[i])) {
        close(f.applyAsDouble(r[i]), wanted[i], bound);
      }
    }
  }

  static void close(double got, double wanted, double bound) {
    assertThat(got).isCloseTo(wanted, within(bound * Math.abs(wanted)));
  }
}
