package dev.larch.server.dialect;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.server.dialect.step.StepChain;
import dev.larch.server.dialect.version2.Version2Step;
import dev.larch.server.dialect.version2.warmers.WarmerStore;
import dev.larch.server.dialect.version6.Version6Step;
import dev.larch.server.dialect.version8.Version8Step;
import dev.larch.server.rest.Dialect;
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
    private static final String HEADER = "Larch-Dialect";

    public static final Setting<String> VERSION = Setting.of("compatibility.version", "7.10", Dialects::checked)
            .describe("The API that the main port speaks: " + ApiVersion.inWords() + ".");
    public static final Setting<Map<Integer, String>> PORTS = Setting.of(
                    "compatibility.ports", "", Dialects::parsePorts)
            .describe("Further ports on the same data, each with its API, such as `9202:2.4,9206:6.8`.");

    public static final List<Setting<?>> SETTINGS = List.of(VERSION, PORTS);

    private final Routes routes;
    private final InnerRequests inner;
    private final WarmerStore warmers;
    private final Map<ApiVersion, StepChain> chains = new ConcurrentHashMap<>();

    /** {@code routes} are those that all dialects share, and {@code inner} makes requests of them. */
    public Dialects(Routes routes, InnerRequests inner, WarmerStore warmers) {
        this.routes = routes;
        this.inner = inner;
        this.warmers = warmers;
    }

    /** In 2.4, any {@code node.} setting that meant nothing else was an attribute. */
    public static Settings withOldNamesReplaced(Settings settings, SettingCatalog catalog) {
        if (!VERSION.get(settings).equals(ApiVersion.V2.label())) {
            return settings;
        }
        Predicate<String> isAttribute = key -> key.startsWith("node.") && catalog.find(key) == null;
        return settings.filter(isAttribute.negate())
                .updatedWith(settings.filter(isAttribute).under("node.").prefixed("node.attr."));
    }

    /** Picks the dialect of each request to a port. A versioned media type or the dialect header outranks the port's. */
    public Function<RawRequest, Dialect> ofPort(String name) {
        Dialect usual = dialect(ApiVersion.named(name, VERSION.key()));
        return request -> {
            String asked = request.headers().get(HEADER);
            if (asked != null) {
                return dialect(ApiVersion.named(asked, HEADER));
            }
            return asksForVersion8(request.headers().get("accept")) || asksForVersion8(request.contentType())
                    ? dialect(ApiVersion.V8)
                    : usual;
        };
    }

    private Dialect dialect(ApiVersion version) {
        return version == ApiVersion.NATIVE ? Dialect.NATIVE : chain(version);
    }

    /** Built on first use, so that a dialect costs those who never speak it nothing. */
    StepChain chain(ApiVersion version) {
        StepChain chain = chains.get(version);
        if (chain == null) {
            chain = build(version);
            chains.put(version, chain);
        }
        return chain;
    }

    /** Each version has one step, which leads to the next version towards 7.10. */
    private StepChain build(ApiVersion version) {
        return switch (version) {
            case V2 -> {
                StepChain next = chain(ApiVersion.V6);
                yield next.after(new Version2Step(routes, inner.speaking(next), warmers));
            }
            case V6 -> StepChain.EMPTY.after(new Version6Step());
            case NATIVE -> StepChain.EMPTY;
            case V8 -> StepChain.EMPTY.after(new Version8Step());
        };
    }

    private static boolean asksForVersion8(@Nullable String mediaType) {
        return mediaType != null
                && (mediaType.contains("compatible-with=8") || mediaType.contains("compatible-with=9"));
    }

    private static String checked(String name, String what) {
        return ApiVersion.named(name, what).label();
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
