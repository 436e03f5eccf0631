package org.macroion.examples;

import java.util.Locale;
import org.macroion.client.MacroionClient;
import org.macroion.v1.PairResult;
import org.macroion.v1.Suspension;

/** Asks a running server for a pair potential. The one argument is its HOST:PORT. */
public final class PairTable {
  private PairTable() {}

  public static void main(String[] args) {
    Suspension suspension =
        Suspension.newBuilder()
            .setDiameterNm(100)
            .setValence(400)
            .setVolumeFraction(0.01)
            .setSaltMolar(1e-6)
            .build();
    double[] distancesNm = {120, 250, 600};
    try (var client = MacroionClient.connect(args.length > 0 ? args[0] : "localhost:50051")) {
      PairResult pair = client.pair(suspension, distancesNm).getPair();
      for (int i = 0; i < distancesNm.length; i++) {
        System.out.printf(Locale.ROOT, "%5.0f nm %9.3f kT%n", distancesNm[i], pair.getTotalKt(i));
      }
    }
  }
}
