package org.macroion.theory.math;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;

/** A cached Gauss-Legendre rule on [0, 1]. Immutable. */
public final class GaussRule {
  private static final Map<Integer, GaussRule> RULES = new ConcurrentHashMap<>();

  private static final int NEWTON_STEPS = 6;

  private final double[] nodes;
  private final double[] weights;

  /** Newton's method. Hipparchus starts with long decimal arithmetic, which delays a command. */
  private GaussRule(int size) {
    nodes = new double[size];
    weights = new double[size];
    for (int i = 0; i < size; i++) {
      double angle = Math.PI * (i + 0.75) / (size + 0.5);
      double slope = 0;
      for (int step = 0; step < NEWTON_STEPS; step++) {
        double x = Math.cos(angle);
        double value = 1;
        double previous = 0;
        for (int l = 0; l < size; l++) {
          double next = ((2 * l + 1) * x * value - l * previous) / (l + 1);
          previous = value;
          value = next;
        }
        slope = size * (x * value - previous) / Math.sin(angle);
        angle -= value / slope;
      }
      nodes[i] = Math.pow(Math.sin(angle / 2), 2);
      weights[i] = 1 / (slope * slope);
    }
  }

  public static GaussRule of(int size) {
    return RULES.computeIfAbsent(size, GaussRule::new);
  }

  public int size() {
    return nodes.length;
  }

  public double node(int i) {
    return nodes[i];
  }

  public double weight(int i) {
    return weights[i];
  }

  public double integrate(DoubleUnaryOperator f, double from, double to) {
    double sum = 0;
    for (int i = 0; i < nodes.length; i++) {
      sum += weights[i] * f.applyAsDouble(from + (to - from) * nodes[i]);
    }
    return (to - from) * sum;
  }
}
