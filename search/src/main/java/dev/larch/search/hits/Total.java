package dev.larch.search.hits;

import org.apache.lucene.search.TotalHits;

/** How many documents match: exactly {@code value}, or at least that many. */
public record Total(long value, boolean exact) {
    public static final Total ZERO = new Total(0, true);

    public static Total of(TotalHits hits) {
        return new Total(hits.value(), hits.relation() == TotalHits.Relation.EQUAL_TO);
    }

    public Total plus(Total other) {
        return new Total(value + other.value, exact && other.exact);
    }

    /** The total as reported to someone who asked to count no further than {@code limit}. */
    public Total upTo(long limit) {
        return value > limit ? new Total(limit, false) : this;
    }
}
