package org.macroion.server;

import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.util.CertificateUtils;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;

/** Checks a certificate and its key at the start, where gRPC would only fail each handshake. */
final class TlsIdentity {
  private static final String NO_CERTIFICATE = "the certificate is not one in PEM form";

  private TlsIdentity() {}

  static ServerCredentials credentials(byte[] chain, byte[] key) {
    X509Certificate certificate = firstCertificate(chain);
    Instant expiry = certificate.getNotAfter().toInstant();
    if (expiry.isBefore(Instant.now())) {
      throw new IllegalArgumentException("the certificate expired at " + expiry + "; renew it");
    }
    if (!belongTogether(certificate, privateKey(key))) {
      throw new IllegalArgumentException(
          "the key does not belong to the first certificate, which must be the server's own");
    }
    try {
      return TlsServerCredentials.create(
          new ByteArrayInputStream(chain), new ByteArrayInputStream(key));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static X509Certificate firstCertificate(byte[] pem) {
    try {
      X509Certificate[] chain = CertificateUtils.getX509Certificates(new ByteArrayInputStream(pem));
      if (chain.length == 0) {
        throw new IllegalArgumentException(NO_CERTIFICATE);
      }
      return chain[0];
    } catch (CertificateException e) {
      throw new IllegalArgumentException(NO_CERTIFICATE, e);
    }
  }

  private static PrivateKey privateKey(byte[] pem) {
    try {
      return CertificateUtils.getPrivateKey(new ByteArrayInputStream(pem));
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "the key must be RSA or EC, as unencrypted PKCS #8 in PEM form;"
              + " 'openssl pkcs8 -topk8 -nocrypt' converts one",
          e);
    }
  }

  /** Whether the certificate verifies what the key has signed. */
  private static boolean belongTogether(X509Certificate certificate, PrivateKey key) {
    try {
      var signature =
          Signature.getInstance(
              key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      return signature.verify(signed);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }
}
