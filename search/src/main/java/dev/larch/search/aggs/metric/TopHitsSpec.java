package dev.larch.search.aggs.metric;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.OwnerSlots;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.DocumentResult;
import dev.larch.search.hits.Hits;
import dev.larch.search.hits.HitsRequest;
import dev.larch.search.hits.TopHitsPlan;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.search.TopDocsCollector;
import org.jspecify.annotations.Nullable;

/** {@code top_hits}: the best documents of each bucket. */
public record TopHitsSpec(HitsRequest request) implements AggregationSpec {
    private static final int DEFAULT_SIZE = 3;

    /** The best documents of some shards, fetched. */
    public record Share(Hits hits) implements Partial {}

    public static TopHitsSpec parse(AggregationOptions options) {
        return new TopHitsSpec(HitsRequest.parse(options.fields(), DEFAULT_SIZE, options.lookup()));
    }

    @Override
    public Shape shape() {
        return Shape.DOCUMENT;
    }

    @Override
    public Aggregator create(AggregatorSite site) {
        TopHitsPlan plan = site.inScope(() -> site.context().topHits().plan(request));
        if (plan.scoreMode().needsScores()) {
            site.context().requireScores();
        }
        return new TopHitsAggregator(
                plan, new OwnerSlots<>(site.memory(), plan.collectorBytes(), () -> new Ranking(plan.newCollector())));
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Hits> parts =
                Partial.all(Share.class, partials).stream().map(Share::hits).toList();
        return new Share(Hits.merge(request, parts));
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Hits page = ((Share) partial).hits.page(request);
        return new DocumentResult("top_hits", out -> page.writeTo(out.name("hits"), reduction.totalsAsNumbers()));
    }

    /** The collector of one owner, and its state in the segment at hand. */
    private static final class Ranking {
        private final TopDocsCollector<?> collector;
        private @Nullable LeafReaderContext leaf;
        private @Nullable LeafCollector leafCollector;

        Ranking(TopDocsCollector<?> collector) {
            this.collector = collector;
        }

        LeafCollector in(LeafReaderContext current, Scorable scorer) throws IOException {
            if (leafCollector == null || leaf != current) {
                leaf = current;
                leafCollector = collector.getLeafCollector(current);
                leafCollector.setScorer(scorer);
            }
            return leafCollector;
        }
    }

    private static final class TopHitsAggregator extends Scorable implements Aggregator {
        private final TopHitsPlan plan;
        private final OwnerSlots<Ranking> rankings;
        private float score;

        TopHitsAggregator(TopHitsPlan plan, OwnerSlots<Ranking> rankings) {
            this.plan = plan;
            this.rankings = rankings;
        }

        @Override
        public float score() {
            return score;
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) {
            return batch -> {
                for (int row = 0; row < batch.size; row++) {
                    score = batch.score(row);
                    rankings.get(batch.buckets[row]).in(leaf, this).collect(batch.docs[row]);
                }
            };
        }

        @Override
        public Partial build(int owner) throws IOException {
            Ranking ranking = rankings.find(owner);
            return new Share(plan.fetch(ranking == null ? null : ranking.collector));
        }
    }
}
