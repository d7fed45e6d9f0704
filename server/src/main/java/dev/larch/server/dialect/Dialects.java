package dev.larch.server.dialect;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.node.Node;
import dev.larch.server.dialect.v2.Version2Dialect;
import dev.larch.server.dialect.v2.WarmerStore;
import dev.larch.server.rest.Dialect;
import dev.larch.server.rest.Gate;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Routes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The versions of the API, and which of them a request gets. */
public final class Dialects {
    private static final List<String> NAMES = List.of("2.4", "6.8", "7.10", "8");
    private static final String HEADER = "Larch-Dialect";

    public static final Setting<String> VERSION = Setting.of("compatibility.version", "7.10", Dialects::checked)
            .describe("The API that the main port speaks: 2.4, 6.8, 7.10 or 8.");
    public static final Setting<Map<Integer, String>> PORTS = Setting.of(
                    "compatibility.ports", "", Dialects::parsePorts)
            .describe("Further ports on the same data, each with its API, such as `9202:2.4,9206:6.8`.");

    public static final List<Setting<?>> SETTINGS = List.of(VERSION, PORTS);

    private final Routes routes;
    private final InnerRequests inner;
    private final WarmerStore warmers;
    private final Map<String, Dialect> byName = new ConcurrentHashMap<>();

    public Dialects(Node node, Routes routes, Gate gate) {
        this.routes = routes;
        this.warmers = new WarmerStore(node);
        this.inner = new InnerRequests(routes, node.taskRegistry(), gate);
    }

    /** In 2.4, any {@code node.} setting that meant nothing else was an attribute. */
    public static Settings withOldNamesReplaced(Settings settings, SettingCatalog catalog) {
        if (!VERSION.get(settings).equals("2.4")) {
            return settings;
        }
        Predicate<String> isAttribute = key -> key.startsWith("node.") && catalog.find(key) == null;
        return settings.filter(isAttribute.negate())
                .updatedWith(settings.filter(isAttribute).under("node.").prefixed("node.attr."));
    }

    /** Picks the dialect of each request to a port. A versioned media type or the dialect header outranks the port's. */
    public Function<RawRequest, Dialect> ofPort(String name) {
        Dialect usual = named(name);
        return request -> {
            String asked = request.headers().get(HEADER);
            if (asked != null) {
                return named(checked(asked, HEADER));
            }
            return asksForVersion8(request.headers().get("accept")) || asksForVersion8(request.contentType())
                    ? named("8")
                    : usual;
        };
    }

    private Dialect named(String name) {
        return byName.computeIfAbsent(name, _ -> switch (name) {
            case "2.4" -> new Version2Dialect(routes, inner, warmers);
            case "6.8" -> new Version6Dialect();
            case "8" -> new Version8Dialect();
            default -> Dialect.NATIVE;
        });
    }

    private static boolean asksForVersion8(@Nullable String mediaType) {
        return mediaType != null
                && (mediaType.contains("compatible-with=8") || mediaType.contains("compatible-with=9"));
    }

    private static String checked(String name, String what) {
        if (!NAMES.contains(name)) {
            throw LarchException.illegalArgument("[" + what + "] must be one of " + NAMES + ", not [" + name + "]");
        }
        return name;
    }

    private static Map<Integer, String> parsePorts(String text, String what) {
        Map<Integer, String> ports = new LinkedHashMap<>();
        for (String entry : Scalars.splitCommas(text)) {
            String[] parts = entry.split(":", 2);
            int port = parts.length == 2 && parts[0].matches("\\d{1,5}") ? Integer.parseInt(parts[0]) : -1;
            if (port < 0 || port > 65_535 || ports.put(port, checked(parts[1], what)) != null) {
                throw LarchException.illegalArgument("[" + what
                        + "] takes different ports with their versions, such as 9202:2.4, not [" + entry + "]");
            }
        }
        return ports;
    }
}
