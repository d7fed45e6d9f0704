package dev.larch.cluster.transport;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Turns the host settings into addresses. */
public final class NetworkAddresses {
    public static final Setting<String> NETWORK_HOST = Setting.text("network.host", "127.0.0.1")
            .describe("The address to serve on: a host, an IP address, 0.0.0.0, _local_, _site_, _global_ or _eth0_.");
    public static final Setting<Boolean> ALLOW_UNPROTECTED = Setting.bool("security.allow_unprotected_network", false)
            .describe("Whether the node may serve beyond loopback without TLS and access control.");
    public static final List<Setting<?>> SETTINGS = List.of(NETWORK_HOST, ALLOW_UNPROTECTED);

    private NetworkAddresses() {}

    /** The address named by a more specific host setting, or by {@code network.host} if that is empty. */
    public static InetAddress bindAddress(Settings settings, String specificHost) {
        return resolve(specificHost.isEmpty() ? NETWORK_HOST.get(settings) : specificHost);
    }

    public static InetAddress resolve(String host) {
        try {
            if (host.length() > 2 && host.startsWith("_") && host.endsWith("_")) {
                return resolveSpecial(host.substring(1, host.length() - 1));
            }
            return InetAddress.getByName(host.equals("0") ? "0.0.0.0" : host);
        } catch (IOException failure) {
            throw LarchException.illegalArgument("cannot resolve the host [" + host + "]: " + failure.getMessage());
        }
    }

    /** The address to tell others: the bound one, or for a wildcard the one that is likeliest to be reachable. */
    public static InetAddress publishAddress(InetAddress bound) {
        if (!bound.isAnyLocalAddress()) {
            return bound;
        }
        try {
            return addresses(NetworkInterface.networkInterfaces())
                    .filter(address -> !address.isLoopbackAddress())
                    .findFirst()
                    .orElseGet(InetAddress::getLoopbackAddress);
        } catch (SocketException _) {
            return InetAddress.getLoopbackAddress();
        }
    }

    /** Prints {@code host:port}, with brackets around an IPv6 address. */
    public static String format(String host, int port) {
        return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
    }

    /** Reads {@code host} or {@code host:port} without resolving the host. */
    public static InetSocketAddress parse(String address, int defaultPort) {
        int colon = address.lastIndexOf(':');
        boolean hasPort = colon > 0 && (address.indexOf(':') == colon || address.charAt(colon - 1) == ']');
        String host = hasPort ? address.substring(0, colon) : address;
        try {
            return InetSocketAddress.createUnresolved(
                    host, hasPort ? Integer.parseInt(address.substring(colon + 1)) : defaultPort);
        } catch (IllegalArgumentException _) {
            throw LarchException.illegalArgument("[" + address + "] is not an address of the form host or host:port");
        }
    }

    private static InetAddress resolveSpecial(String special) throws IOException {
        if (special.equals("local")) {
            return InetAddress.getLoopbackAddress();
        }
        String name = special.replaceFirst(":ipv[46]$", "");
        Stream<NetworkInterface> all = NetworkInterface.networkInterfaces();
        Stream<InetAddress> candidates = switch (name) {
            case "local" -> addresses(all).filter(InetAddress::isLoopbackAddress);
            case "site" -> addresses(all).filter(InetAddress::isSiteLocalAddress);
            case "global" -> addresses(all).filter(each -> !each.isSiteLocalAddress() && !each.isLoopbackAddress());
            default -> addresses(all.filter(each -> each.getName().equals(name)));
        };
        return candidates
                .filter(address -> !special.endsWith(address instanceof Inet4Address ? ":ipv6" : ":ipv4"))
                .findFirst()
                .orElseThrow(() -> new UnknownHostException("this machine has no such address"));
    }

    private static Stream<InetAddress> addresses(Stream<NetworkInterface> interfaces) {
        return interfaces
                .flatMap(NetworkInterface::inetAddresses)
                .filter(address -> !address.isLinkLocalAddress())
                .sorted(Comparator.comparing(address -> !(address instanceof Inet4Address)));
    }
}
