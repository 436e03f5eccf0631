package org.macroion.server;

import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Who may use a listening server, and how. Start from {@link #NONE}. Immutable. */
public final class Security {
  /** Plain text and no token, which is allowed only on loopback. */
  public static final Security NONE = new Security(null, null, false);

  private static final int MIN_TOKEN_LENGTH = 16;

  private final @Nullable ServerCredentials tls;
  private final @Nullable TokenCheck token;
  private final boolean insecure;

  private Security(@Nullable ServerCredentials tls, @Nullable TokenCheck token, boolean insecure) {
    this.tls = tls;
    this.token = token;
    this.insecure = insecure;
  }

  /**
   * Speaks only TLS.
   *
   * @param chain the server's certificate and then any intermediate ones, in PEM form
   * @param key its RSA or EC key, as unencrypted PKCS #8 in PEM form
   * @throws IllegalArgumentException if no client could connect with these
   */
  public Security withTls(byte[] chain, byte[] key) {
    return new Security(TlsIdentity.credentials(chain, key), token, insecure);
  }

  /** Refuses every call without this bearer token, except for health checks. */
  public Security withToken(String token) {
    if (token.length() < MIN_TOKEN_LENGTH || !token.matches("\\p{Graph}+")) {
      throw new IllegalArgumentException(
          "a token needs at least "
              + MIN_TOKEN_LENGTH
              + " visible ASCII characters; 'openssl rand -hex 32' makes one");
    }
    return new Security(tls, new TokenCheck(token), insecure);
  }

  /** Allows addresses beyond loopback without TLS or a token, and for the metrics. */
  public Security allowingInsecure() {
    return new Security(tls, token, true);
  }

  /** Whether there are both TLS and a token. */
  public boolean isComplete() {
    return tls != null && token != null;
  }

  /** Whether the gRPC service may listen at a resolved address. */
  public boolean allowsService(InetSocketAddress address) {
    return isComplete() || allowsUnprotected(address);
  }

  /** Whether something without TLS or a token, such as the metrics, may listen there. */
  public boolean allowsUnprotected(InetSocketAddress address) {
    return insecure || address.getAddress().isLoopbackAddress();
  }

  ServerCredentials credentials() {
    return tls == null ? InsecureServerCredentials.create() : tls;
  }

  @Nullable TokenCheck tokenCheck() {
    return token;
  }
}
