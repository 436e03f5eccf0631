package org.macroion.kernels;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** The definitions of the back ends' operations, summed term by term. */
final class DirectSums {
  /** The wave (re + i·im) exp(2πi m·x). */
  record Wave(int x, int y, int z, double re, double im) {
    double phase(double[] fractional) {
      return 2 * Math.PI * (x * fractional[0] + y * fractional[1] + z * fractional[2]);
    }

    double waveVector(Cell cell, int c) {
      return 2 * Math.PI * (x * cell.dual(0, c) + y * cell.dual(1, c) + z * cell.dual(2, c));
    }

    double waveNumber(Cell cell) {
      return Math.hypot(waveVector(cell, 0), Math.hypot(waveVector(cell, 1), waveVector(cell, 2)));
    }

    Wave times(double factor) {
      return new Wave(x, y, z, factor * re, factor * im);
    }
  }

  private DirectSums() {}

  /** The fractional position of every node, in C order. */
  static List<double[]> nodes(Shape shape) {
    List<double[]> nodes = new ArrayList<>();
    for (double i = 0; i < shape.nx(); i++) {
      for (double j = 0; j < shape.ny(); j++) {
        for (double k = 0; k < shape.nz(); k++) {
          nodes.add(new double[] {i / shape.nx(), j / shape.ny(), k / shape.nz()});
        }
      }
    }
    return nodes;
  }

  static double[] position(Points points, int p) {
    return new double[] {points.fractional(p, 0), points.fractional(p, 1), points.fractional(p, 2)};
  }

  static double[] sample(Shape shape, ToDoubleFunction<double[]> f) {
    return nodes(shape).stream().mapToDouble(f).toArray();
  }

  /** The coefficients scale · Σ weight · exp(−2πi m·x). */
  static List<Wave> analyse(List<double[]> positions, double[] weights, double scale, Band band) {
    List<Wave> waves = new ArrayList<>();
    for (int x = -band.x(); x <= band.x(); x++) {
      for (int y = -band.y(); y <= band.y(); y++) {
        for (int z = -band.z(); z <= band.z(); z++) {
          Wave mode = new Wave(x, y, z, 1, 0);
          double re = 0;
          double im = 0;
          for (int i = 0; i < weights.length; i++) {
            re += weights[i] * Math.cos(mode.phase(positions.get(i)));
            im -= weights[i] * Math.sin(mode.phase(positions.get(i)));
          }
          waves.add(new Wave(x, y, z, re, im).times(scale));
        }
      }
    }
    return waves;
  }

  static List<Wave> dft(double[] values, Shape shape, Band band) {
    return analyse(nodes(shape), values, 1.0 / values.length, band);
  }

  static List<Wave> filter(List<Wave> waves, ToDoubleFunction<Wave> factor) {
    return waves.stream().map(w -> w.times(factor.applyAsDouble(w))).toList();
  }

  static double value(List<Wave> waves, double[] at) {
    double sum = 0;
    for (Wave w : waves) {
      sum += w.re() * Math.cos(w.phase(at)) - w.im() * Math.sin(w.phase(at));
    }
    return sum;
  }

  static double[] synthesise(List<Wave> waves, Shape shape) {
    return sample(shape, at -> value(waves, at));
  }

  static List<Wave> derivative(List<Wave> waves, Cell cell, int component) {
    return waves.stream()
        .map(
            w ->
                new Wave(w.x(), w.y(), w.z(), -w.im(), w.re()).times(w.waveVector(cell, component)))
        .toList();
  }

  /** The window of a point and its images at a node. */
  static double window(Window window, Shape shape, double[] point, double[] node) {
    double product = 1;
    for (int axis = 0; axis < 3; axis++) {
      double sum = 0;
      for (int image = -9; image <= 9; image++) {
        sum += window.at((node[axis] - point[axis] + image) * shape.size(axis));
      }
      product *= sum;
    }
    return product;
  }

  /** Σ weight · f(distance) over the points and five images to each side. */
  static double radial(Cell cell, Points points, DoubleUnaryOperator f, double[] node) {
    double sum = 0;
    for (int p = 0; p < points.count(); p++) {
      for (int image = 0; image < 11 * 11 * 11; image++) {
        int[] shift = {image / 121 - 5, image / 11 % 11 - 5, image % 11 - 5};
        double u = node[0] - points.fractional(p, 0) + shift[0];
        double v = node[1] - points.fractional(p, 1) + shift[1];
        double w = node[2] - points.fractional(p, 2) + shift[2];
        double squared = 0;
        for (int c = 0; c < 3; c++) {
          squared += cell.cartesian(c, u, v, w) * cell.cartesian(c, u, v, w);
        }
        sum += points.weight(p) * f.applyAsDouble(Math.sqrt(squared));
      }
    }
    return sum;
  }
}
