package org.macroion.server;

import java.util.List;
import org.macroion.kernels.Shape;
import org.macroion.theory.OutOfReachException;
import org.macroion.v1.ComputeRequest;

/** Judges a job by its first message, so that one too large is refused before its upload. */
final class RequestSize {
  /** Requests up to this size are bounded by their number in a call, and so are not counted. */
  private static final int SHORT_BYTES = 1024;

  /** Each distance yields up to eight numbers, and these exist as a message and as its bytes. */
  private static final int RADIAL_FACTOR = 12;

  /** Positions are copied and sorted into cells when a job is checked. */
  private static final int POSITION_FACTOR = 3;

  private static final int BYTES_PER_POSITION = 3 * Double.BYTES;

  private RequestSize() {}

  /** The values in the message itself that an upload continues. */
  static List<Double> inlineValues(ComputeRequest request) {
    return switch (request.getJobCase()) {
      case GRID -> request.getGrid().getConfiguration().getPositionsNmList();
      case ENERGY -> request.getEnergy().getConfiguration().getPositionsNmList();
      case RESPOND -> request.getRespond().getValuesList();
      default -> List.of();
    };
  }

  static void requireWithin(ComputeRequest request, Limits limits) {
    boolean positions = request.hasGrid() || request.hasEnergy();
    long bytes = request.getUploadBytes();
    long most = limits.uploadBytes() / (positions ? POSITION_FACTOR : 1);
    if (Long.compareUnsigned(bytes, most) > 0) {
      throw new OutOfReachException(
          "an upload of %s bytes is above this server's limit of %s: send at most %s, or give the server more memory"
              .formatted(
                  Long.toUnsignedString(bytes),
                  most,
                  positions
                      ? most / BYTES_PER_POSITION + " macroions"
                      : most / Double.BYTES + " values"));
    }
    long macroions = inlineValues(request).size() / 3 + bytes / BYTES_PER_POSITION;
    if (positions && macroions > limits.particles()) {
      throw new OutOfReachException(
          "the job has %s macroions, and this server takes at most %s (--max-particles)"
              .formatted(macroions, limits.particles()));
    }
  }

  static void requireWithin(Shape shape, Limits limits) {
    if (shape.nodes() > limits.nodes()) {
      throw new OutOfReachException(
          "a grid of %s points is above this server's limit of %s nodes (--max-nodes): use at most %s³ points"
              .formatted(shape, limits.nodes(), (long) Math.cbrt((double) limits.nodes())));
    }
  }

  /** What a job holds of the server's buffers. A job within the limits fits when it is alone. */
  static long heldBytes(ComputeRequest request, Limits limits) {
    long message = request.getSerializedSize();
    if (message <= SHORT_BYTES && request.getUploadBytes() == 0) {
      return 0;
    }
    long bytes =
        switch (request.getJobCase()) {
          case GRID, ENERGY -> POSITION_FACTOR * (message + request.getUploadBytes());
          case RESPOND -> 2 * message + request.getUploadBytes();
          default -> RADIAL_FACTOR * message;
        };
    return Math.min(bytes, limits.bufferBytes());
  }
}
