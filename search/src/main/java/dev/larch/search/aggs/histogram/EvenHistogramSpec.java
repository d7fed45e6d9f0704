package dev.larch.search.aggs.histogram;

import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregationSpec;
import java.util.List;

/** A histogram whose interval the request gives. */
interface EvenHistogramSpec extends AggregationSpec {
    HistogramOptions options();

    @Override
    default Shape shape() {
        return options().minDocCount() == 0 ? Shape.GAPLESS_HISTOGRAM : Shape.HISTOGRAM;
    }

    @Override
    default void validate(AggregationRequest self, List<AggregationRequest> parents) {
        options().order().paths(self.inner());
    }
}
