package org.macroion.server;

import com.google.protobuf.ByteString;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.macroion.kernels.Shape;
import org.macroion.theory.InputException;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.RespondJob;

/** A job and its upload. The values go straight into their array, so they are held once. */
final class Submission {
  private final ComputeRequest request;
  private final long heldBytes;
  private @Nullable DoubleBuffer values;
  private long receivedBytes;

  Submission(ComputeRequest request, Limits limits) {
    this.request = request;
    long bytes = request.getUploadBytes();
    if (request.getId().length() > Limits.MAX_ID_LENGTH) {
      throw new InputException("id", "an id has at most " + Limits.MAX_ID_LENGTH + " characters");
    }
    if (bytes != 0 && !(request.hasGrid() || request.hasEnergy() || request.hasRespond())) {
      throw new InputException(
          "upload_bytes", "only a grid, energy or respond job takes an upload");
    }
    RequestSize.requireWithin(request, limits);
    if (request.hasRespond()) {
      requireOneValuePerNode(request.getRespond(), bytes);
      RequestSize.requireWithin(Geometry.shape(request.getRespond().getPointsList()), limits);
    }
    heldBytes = RequestSize.heldBytes(request, limits);
  }

  /** Refuses a grid of the wrong size before its upload, and not after. */
  private static void requireOneValuePerNode(RespondJob job, long uploadBytes) {
    Shape shape = Geometry.shape(job.getPointsList());
    long values = job.getValuesCount() + uploadBytes / Double.BYTES;
    if (values != shape.nodes()) {
      throw new InputException(
          "values",
          "a grid of %s points needs %s values, but the job has %s"
              .formatted(shape, shape.nodes(), values));
    }
  }

  ComputeRequest request() {
    return request;
  }

  /** The job's share of the server's buffers, which is none for a short request. */
  long heldBytes() {
    return heldBytes;
  }

  long receivedBytes() {
    return receivedBytes;
  }

  String id() {
    return request.getId();
  }

  boolean isWhole() {
    return receivedBytes == request.getUploadBytes();
  }

  void append(ByteString piece) {
    if (piece.isEmpty() || piece.size() % Double.BYTES != 0) {
      throw new InputException(
          "upload", "a piece must hold one or more 8-byte values, not " + piece.size() + " bytes");
    }
    receivedBytes += piece.size();
    if (receivedBytes > request.getUploadBytes()) {
      throw new InputException(
          "upload",
          "the upload is longer than the " + request.getUploadBytes() + " bytes announced");
    }
    values().put(piece.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer());
  }

  InputException brokenOff() {
    return new InputException(
        "upload",
        "the upload broke off after %s of %s bytes: send all of it before the next job"
            .formatted(receivedBytes, request.getUploadBytes()));
  }

  /** The request's own values followed by the uploaded ones, which this object then lets go. */
  double[] takeValues() {
    double[] all = values().array();
    values = null;
    return all;
  }

  private DoubleBuffer values() {
    if (values == null) {
      List<Double> inline = RequestSize.inlineValues(request);
      values =
          DoubleBuffer.allocate(inline.size() + (int) (request.getUploadBytes() / Double.BYTES));
      inline.forEach(values::put);
    }
    return values;
  }
}
