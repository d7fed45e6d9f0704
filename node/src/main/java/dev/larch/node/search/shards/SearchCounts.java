package dev.larch.node.search.shards;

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

        public long millis() {
            return TimeUnit.NANOSECONDS.toMillis(nanos);
        }
    }

    public SearchCounts plus(SearchCounts other) {
        return new SearchCounts(
                query.plus(other.query),
                fetch.plus(other.fetch),
                scroll.plus(other.scroll),
                suggest.plus(other.suggest));
    }
}
