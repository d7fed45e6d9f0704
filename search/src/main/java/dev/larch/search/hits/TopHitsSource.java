package dev.larch.search.hits;

/** Lets an aggregation rank and fetch documents of the shard that is being searched. */
@FunctionalInterface
public interface TopHitsSource {
    TopHitsPlan plan(HitsRequest request);
}
