package dev.larch.node.breakers;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.ParentBreaker;
import dev.larch.common.settings.LiveSetting;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * A node's circuit breakers, which refuse a request before it fills the heap.
 *
 * @param parent the limit on the heap as a whole
 * @param request the heap that running requests may take, such as for aggregations
 * @param inFlight the heap that the bodies of running requests may take
 */
public record Breakers(ParentBreaker parent, MemoryBreaker request, MemoryBreaker inFlight) {
    private static final Setting<Long> REQUEST_LIMIT = Setting.bytes("indices.breaker.request.limit", "50%")
            .dynamic()
            .describe(
                    "The heap that aggregations, hits and replies may take together; more fails the request with 429.");
    public static final Setting<Long> IN_FLIGHT_LIMIT = Setting.bytes("network.breaker.inflight_requests.limit", "10%")
            .dynamic()
            .describe("The bytes of all request bodies being served; more is answered with 429.");
    private static final Setting<Long> TOTAL_LIMIT = Setting.bytes("indices.breaker.total.limit", "80%")
            .dynamic()
            .describe("The heap in use above which requests are answered with 429, except those that help to free it.");
    public static final Setting<Boolean> USE_REAL_MEMORY = Setting.bool("indices.breaker.total.use_real_memory", true)
            .describe(
                    "Whether the total is the JVM's live heap, or the sum of the other breakers. Off in an embedded node.");

    public static final List<Setting<?>> SETTINGS =
            List.of(REQUEST_LIMIT, IN_FLIGHT_LIMIT, TOTAL_LIMIT, USE_REAL_MEMORY);

    /** Breakers whose limits follow the settings as they change. */
    public static Breakers following(Supplier<Settings> settings) {
        ParentBreaker parent = new ParentBreaker(live(TOTAL_LIMIT, settings), USE_REAL_MEMORY.get(settings.get()));
        return new Breakers(
                parent,
                parent.newChild("request", live(REQUEST_LIMIT, settings)),
                parent.newChild("in_flight_requests", live(IN_FLIGHT_LIMIT, settings)));
    }

    private static LongSupplier live(Setting<Long> limit, Supplier<Settings> settings) {
        LiveSetting<Long> current = new LiveSetting<>(limit, settings);
        return current::get;
    }
}
