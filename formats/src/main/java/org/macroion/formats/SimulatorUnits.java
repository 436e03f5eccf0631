package org.macroion.formats;

/**
 * The units of a simulation, into which nm and kT are converted.
 *
 * @param lengthNm its unit of length, in nm
 * @param kt the value of kT in its unit of energy
 */
public record SimulatorUnits(double lengthNm, double kt) {
  public double length(double nanometres) {
    return finite(nanometres / lengthNm);
  }

  public double energy(double inKt) {
    return finite(inKt * kt);
  }

  public double force(double ktPerNm) {
    return finite(ktPerNm * kt * lengthNm);
  }

  /** A force per length. */
  public double stiffness(double ktPerNm2) {
    return finite(force(ktPerNm2) * lengthNm);
  }

  private static double finite(double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException("the table overflows in these units; choose others");
    }
    return value;
  }
}
