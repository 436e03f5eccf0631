package org.macroion.server;

import com.google.protobuf.ByteString;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.macroion.kernels.Shape;
import org.macroion.theory.InputException;
import org.macroion.theory.OutOfReachException;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.RespondJob;

/** A job and its upload. Memory grows with what has come, not with what was announced. */
final class Submission {
  private final ComputeRequest request;
  private final List<ByteString> pieces = new ArrayList<>();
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
    if (Long.compareUnsigned(bytes, limits.uploadBytes()) > 0) {
      throw new OutOfReachException(
          "an upload of %s bytes is above this server's limit of %s: send fewer values, or give the server more memory"
              .formatted(Long.toUnsignedString(bytes), limits.uploadBytes()));
    }
    if (request.hasRespond()) {
      requireOneValuePerNode(request.getRespond(), bytes);
    }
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
    pieces.add(piece);
  }

  InputException brokenOff() {
    return new InputException(
        "upload",
        "the upload broke off after %s of %s bytes: send all of it before the next job"
            .formatted(receivedBytes, request.getUploadBytes()));
  }

  /** The given values followed by the uploaded ones, which this object then lets go. */
  double[] takeValuesAfter(List<Double> inline) {
    var values = DoubleBuffer.allocate(inline.size() + (int) (receivedBytes / Double.BYTES));
    inline.forEach(values::put);
    for (ByteString piece : pieces) {
      values.put(piece.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer());
    }
    pieces.clear();
    return values.array();
  }
}
