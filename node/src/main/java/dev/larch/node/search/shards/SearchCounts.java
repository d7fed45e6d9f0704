package dev.larch.node.search.shards;

import dev.larch.common.json.JsonWriter;
import java.util.concurrent.TimeUnit;

/** How much searching was done: the members of {@code search} in the statistics, for a shard or a stats group. */
public record SearchCounts(Phase query, Phase fetch, Phase scroll, Phase suggest) {
    public static final SearchCounts ZERO = new SearchCounts(Phase.ZERO, Phase.ZERO, Phase.ZERO, Phase.ZERO);

    /** How many have ended and how long they took, and how many are running. */
    public record Phase(long total, long nanos, long current) {
        static final Phase ZERO = new Phase(0, 0, 0);

        Phase plus(Phase other) {
            return new Phase(total + other.total, nanos + other.nanos, current + other.current);
        }

        void writeTo(JsonWriter out, String name) {
            out.field(name + "_total", total)
                    .millisField(name + "_time_in_millis", name + "_time", TimeUnit.NANOSECONDS.toMillis(nanos))
                    .field(name + "_current", current);
        }
    }

    public SearchCounts plus(SearchCounts other) {
        return new SearchCounts(
                query.plus(other.query),
                fetch.plus(other.fetch),
                scroll.plus(other.scroll),
                suggest.plus(other.suggest));
    }

    /** Writes into the object that is open. */
    public void writeMembers(JsonWriter out) {
        query.writeTo(out, "query");
        fetch.writeTo(out, "fetch");
        scroll.writeTo(out, "scroll");
        suggest.writeTo(out, "suggest");
    }
}
