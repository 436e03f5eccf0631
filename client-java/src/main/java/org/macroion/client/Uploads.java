package org.macroion.client;

import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.Configuration;

/** Moves a large configuration's positions out of its request and into an upload. */
final class Uploads {
  private static final int VALUES_PER_PIECE = 1 << 15;

  private Uploads() {}

  /** The messages that carry one job. Each piece is made only when it is drawn. */
  static Iterator<ComputeRequest> split(ComputeRequest request) {
    Configuration configuration = request.getGrid().getConfiguration();
    int count = configuration.getPositionsNmCount();
    if (count <= VALUES_PER_PIECE) {
      return List.of(request).iterator();
    }
    var head = request.toBuilder();
    head.setUploadBytes(request.getUploadBytes() + (long) count * Double.BYTES);
    head.getGridBuilder().getConfigurationBuilder().clearPositionsNm();
    Stream<ComputeRequest> pieces =
        IntStream.rangeClosed(0, (count - 1) / VALUES_PER_PIECE)
            .mapToObj(index -> piece(request.getId(), configuration, index * VALUES_PER_PIECE));
    return Stream.concat(Stream.of(head.build()), pieces).iterator();
  }

  private static ComputeRequest piece(String id, Configuration configuration, int first) {
    int count = Math.min(VALUES_PER_PIECE, configuration.getPositionsNmCount() - first);
    ByteBuffer bytes = ByteBuffer.allocate(count * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      bytes.putDouble(configuration.getPositionsNm(first + i));
    }
    return ComputeRequest.newBuilder()
        .setId(id)
        .setUpload(UnsafeByteOperations.unsafeWrap(bytes.flip()))
        .build();
  }
}
