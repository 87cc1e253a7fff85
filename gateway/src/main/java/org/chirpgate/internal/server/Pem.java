package org.chirpgate.internal.server;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The certificates and the key in a PEM file. Each method names a fault in an {@link IllegalArgumentException}. */
final class Pem {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----([A-Za-z0-9+/=\\s]*+)-----END");

    private final String name;
    private final String text;

    Pem(String name, String text) {
        this.name = name;
        this.text = text;
    }

    List<Certificate> certificates() {
        List<Certificate> certificates = new ArrayList<>();
        try {
            for (byte[] der : blocks("CERTIFICATE")) {
                certificates.add(
                        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der)));
            }
        } catch (GeneralSecurityException e) {
            throw refuse("holds a damaged certificate: save it again");
        }
        if (certificates.isEmpty()) {
            throw refuse("holds no certificate: give a PEM file, with a BEGIN CERTIFICATE line");
        }
        return certificates;
    }

    /** Returns the private key that belongs to a certificate, from PKCS #8 or the older RSA and EC layouts. */
    PrivateKey keyOf(Certificate certificate) {
        PublicKey publicKey = certificate.getPublicKey();
        List<byte[]> keys = blocks("PRIVATE KEY");
        blocks("RSA PRIVATE KEY|EC PRIVATE KEY").forEach(bare -> keys.add(pkcs8(bare, publicKey)));
        if (keys.isEmpty()) {
            throw refuse(
                    text.contains("ENCRYPTED")
                            ? "holds an encrypted key: remove its password with openssl pkey"
                            : "holds no private key: give a PEM file, with a BEGIN PRIVATE KEY line");
        }
        String mismatch = "holds a key that is damaged or not the certificate's: check both files";
        try {
            PrivateKey key = KeyFactory.getInstance(publicKey.getAlgorithm())
                    .generatePrivate(new PKCS8EncodedKeySpec(keys.getFirst()));
            if (signsFor(key, publicKey)) {
                return key;
            }
        } catch (GeneralSecurityException | RuntimeException e) {
            // The providers throw unchecked exceptions too for numbers that make no key.
            throw refuse(mismatch);
        }
        throw refuse(mismatch);
    }

    private static boolean signsFor(PrivateKey key, PublicKey publicKey) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update((byte) 0);
        byte[] signed = signature.sign();
        signature.initVerify(publicKey);
        signature.update((byte) 0);
        return signature.verify(signed);
    }

    /** PKCS #8 is the bare key after a version and the algorithm identifier, with which the public key begins too. */
    private static byte[] pkcs8(byte[] bare, PublicKey publicKey) {
        byte[] info = publicKey.getEncoded();
        int from = 2 + (info[1] < 0 ? info[1] & 0x7F : 0);
        byte[] algorithm = Arrays.copyOfRange(info, from, from + 2 + (info[from + 1] & 0x7F));
        byte[] version = {0x02, 1, 0};
        return der(0x30, version, algorithm, der(0x04, bare));
    }

    private static byte[] der(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteBuffer out = ByteBuffer.allocate(4 + length).put((byte) tag);
        if (length > 0xFF) {
            out.put((byte) 0x82).putShort((short) length);
        } else if (length > 0x7F) {
            out.put((byte) 0x81).put((byte) length);
        } else {
            out.put((byte) length);
        }
        Arrays.stream(parts).forEach(out::put);
        return Arrays.copyOf(out.array(), out.position());
    }

    private List<byte[]> blocks(String labels) {
        List<byte[]> blocks = new ArrayList<>();
        Matcher block = BLOCK.matcher(text);
        while (block.find()) {
            if (block.group(1).matches(labels)) {
                try {
                    blocks.add(Base64.getMimeDecoder().decode(block.group(2)));
                } catch (IllegalArgumentException e) {
                    throw refuse("is damaged: save it again");
                }
            }
        }
        return blocks;
    }

    private IllegalArgumentException refuse(String fault) {
        return new IllegalArgumentException(name + " " + fault);
    }
}
