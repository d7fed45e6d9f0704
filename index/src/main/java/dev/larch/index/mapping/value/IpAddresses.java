package dev.larch.index.mapping.value;

import dev.larch.common.error.LarchException;
import java.net.Inet6Address;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.document.InetAddressPoint;
import org.jspecify.annotations.Nullable;

/** IP addresses as the 16 bytes that are indexed, in which IPv4 is mapped into IPv6. No name is ever resolved. */
public final class IpAddresses {
    public static final int BYTES = 16;

    private static final int IPV4_OFFSET = 12;
    private static final byte[] IPV4_PREFIX = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1};

    private IpAddresses() {}

    public static byte[] parse(String text) {
        return text.indexOf(':') < 0 ? parseVersion4(text) : parseVersion6(text);
    }

    private static byte[] parseVersion4(String text) {
        byte[] address = Arrays.copyOf(IPV4_PREFIX, BYTES);
        int next = IPV4_OFFSET;
        int octet = -1;
        for (int index = 0; index <= text.length(); index++) {
            char symbol = index < text.length() ? text.charAt(index) : '.';
            if (symbol == '.' && octet >= 0 && octet <= 255 && next < BYTES) {
                address[next++] = (byte) octet;
                octet = -1;
            } else if (symbol >= '0' && symbol <= '9' && octet != 0 && octet <= 255) {
                octet = Math.max(octet, 0) * 10 + (symbol - '0');
            } else {
                throw malformed(text);
            }
        }
        if (next != BYTES) {
            throw malformed(text);
        }
        return address;
    }

    private static byte[] parseVersion6(String text) {
        int zone = text.indexOf('%');
        if (text.startsWith("[")) {
            throw malformed(text);
        }
        try {
            return InetAddressPoint.encode(Inet6Address.ofLiteral(zone < 0 ? text : text.substring(0, zone)));
        } catch (IllegalArgumentException _) {
            throw malformed(text);
        }
    }

    private static LarchException malformed(String text) {
        return LarchException.illegalArgument("'" + text + "' is not an IP string literal.");
    }

    /** The first and the last address of a block such as {@code 10.0.0.0/8}. */
    public static byte[][] parseBlock(String text) {
        String[] parts = text.split("/", -1);
        if (parts.length != 2) {
            throw LarchException.illegalArgument("Expected [ip/prefix] but was [" + text + "]");
        }
        byte[] first = parse(parts[0]);
        int width = parts[0].indexOf(':') < 0 ? 32 : 128;
        int prefix = Integer.parseInt(parts[1]);
        if (prefix < 0 || prefix > width) {
            throw LarchException.illegalArgument("Illegal prefix length [" + prefix + "] in [" + text
                    + "]. Must be 0-32 for IPv4 ranges, 0-128 for IPv6 ranges");
        }
        byte[] last = first.clone();
        for (int bit = 128 - width + prefix; bit < 128; bit++) {
            int mask = 0x80 >>> (bit & 7);
            first[bit >>> 3] = (byte) (first[bit >>> 3] & ~mask);
            last[bit >>> 3] = (byte) (last[bit >>> 3] | mask);
        }
        return new byte[][] {first, last};
    }

    public static byte[] lowest() {
        return new byte[BYTES];
    }

    public static byte[] highest() {
        byte[] address = new byte[BYTES];
        Arrays.fill(address, (byte) -1);
        return address;
    }

    /** The next address up (1) or down (-1), or null past either end. */
    public static byte @Nullable [] step(byte[] address, int direction) {
        byte[] result = address.clone();
        for (int index = BYTES - 1; index >= 0; index--) {
            result[index] = (byte) (result[index] + direction);
            if (result[index] != (direction > 0 ? 0 : -1)) {
                return result;
            }
        }
        return null;
    }

    /** Dotted for IPv4, and the short form of RFC 5952 for IPv6. */
    public static String format(byte[] bytes, int offset) {
        if (Arrays.equals(bytes, offset, offset + IPV4_OFFSET, IPV4_PREFIX, 0, IPV4_OFFSET)) {
            int start = offset + IPV4_OFFSET;
            return (bytes[start] & 255) + "." + (bytes[start + 1] & 255) + "." + (bytes[start + 2] & 255) + "."
                    + (bytes[start + 3] & 255);
        }
        List<String> groups = new ArrayList<>();
        int zeros = 0;
        int longestRun = 0;
        int longestEnd = 0;
        for (int index = 0; index < BYTES; index += 2) {
            int group = (bytes[offset + index] & 255) << 8 | (bytes[offset + index + 1] & 255);
            groups.add(Integer.toHexString(group));
            zeros = group == 0 ? zeros + 1 : 0;
            if (zeros > longestRun) {
                longestRun = zeros;
                longestEnd = groups.size();
            }
        }
        if (longestRun < 2) {
            return String.join(":", groups);
        }
        return String.join(":", groups.subList(0, longestEnd - longestRun)) + "::"
                + String.join(":", groups.subList(longestEnd, groups.size()));
    }
}
