package org.macroion.benchmarks;

import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.WriteBufferWaterMark;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/**
 * The peer of the grid transport: a grpc-java server on loopback that streams bytes which it holds
 * ready, with no protobuf and no change of thread. A request is the size of a message, as a
 * big-endian int. The answer starts with an empty message, in the place of a grid's header.
 */
public final class BareStream {
  /** With the defaults, writes would be small, and the socket would run dry between messages. */
  private static final int QUEUED_BYTES = 4 << 20;

  private BareStream() {}

  /** Reads as many bytes as its argument says, prints its port, and serves until its input ends. */
  public static void main(String[] args) throws IOException {
    byte[] payload = System.in.readNBytes(Integer.parseInt(args[0]));
    var method =
        MethodDescriptor.newBuilder(new Unchanged(), new Unchanged())
            .setType(MethodDescriptor.MethodType.SERVER_STREAMING)
            .setFullMethodName("Bare/Stream")
            .build();
    var service =
        ServerServiceDefinition.builder("Bare")
            .addMethod(method, (call, headers) -> Sender.start(call, payload));
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .directExecutor()
            .withChildOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK,
                new WriteBufferWaterMark(QUEUED_BYTES / 2, QUEUED_BYTES))
            .addService(service.build())
            .build()
            .start();
    System.out.println(server.getPort());
    System.in.transferTo(OutputStream.nullOutputStream());
    server.shutdownNow();
  }

  /** Sends whenever flow control allows. */
  private static final class Sender extends ServerCall.Listener<Slice> {
    private final ServerCall<Slice, Slice> call;
    private final byte[] payload;
    private int messageBytes;
    private int sent;

    private Sender(ServerCall<Slice, Slice> call, byte[] payload) {
      this.call = call;
      this.payload = payload;
    }

    static Sender start(ServerCall<Slice, Slice> call, byte[] payload) {
      call.setOnReadyThreshold(QUEUED_BYTES);
      call.request(1);
      return new Sender(call, payload);
    }

    @Override
    public void onMessage(Slice request) {
      messageBytes = ByteBuffer.wrap(request.readAllBytes()).getInt();
      call.sendHeaders(new Metadata());
      call.sendMessage(new Slice(payload, 0, 0));
      onReady();
    }

    @Override
    public void onReady() {
      while (messageBytes > 0 && sent < payload.length && call.isReady()) {
        int length = Math.min(messageBytes, payload.length - sent);
        sent += length;
        call.sendMessage(new Slice(payload, sent - length, length));
        if (sent == payload.length) {
          call.close(Status.OK, new Metadata());
        }
      }
    }
  }

  /** A message that gRPC copies once, straight into its network buffer. */
  private static final class Slice extends ByteArrayInputStream implements Drainable, KnownLength {
    Slice(byte[] bytes, int start, int length) {
      super(bytes, start, length);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      int length = count - pos;
      target.write(buf, pos, length);
      pos = count;
      return length;
    }
  }

  private static final class Unchanged implements MethodDescriptor.Marshaller<Slice> {
    @Override
    public InputStream stream(Slice message) {
      return message;
    }

    @Override
    public Slice parse(InputStream stream) {
      try {
        byte[] bytes = stream.readAllBytes();
        return new Slice(bytes, 0, bytes.length);
      } catch (IOException e) {
        throw Status.INTERNAL.withCause(e).asRuntimeException();
      }
    }
  }
}
