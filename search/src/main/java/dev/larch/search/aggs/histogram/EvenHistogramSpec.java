package dev.larch.search.aggs.histogram;

import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import java.util.List;

/** A histogram whose interval the request gives. */
interface EvenHistogramSpec extends AggregationSpec {
    HistogramOptions options();

    @Override
    default Shape shape() {
        return options().minDocCount() == 0 ? Shape.GAPLESS_HISTOGRAM : Shape.HISTOGRAM;
    }

    @Override
    default Partial merge(List<Partial> partials, Merging merging) {
        return HistogramShare.merge(Partial.all(HistogramShare.class, partials), merging);
    }

    @Override
    default void validate(AggregationRequest self, List<AggregationRequest> parents) {
        options().order().paths(self.inner());
    }
}
