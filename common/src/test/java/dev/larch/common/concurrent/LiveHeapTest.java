package dev.larch.common.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LiveHeapTest implements LiveHeap.Readings {
    private long youngGarbage;
    private long oldGarbage;
    private long live;
    private long counted;
    private long nanos;
    private int collections;
    private final LiveHeap heap = new LiveHeap(this, () -> counted, () -> nanos);

    @Override
    public long withGarbage() {
        return live + oldGarbage + youngGarbage;
    }

    @Override
    public long survivors() {
        return live + oldGarbage;
    }

    @Override
    public long collect() {
        collections++;
        nanos += TimeUnit.SECONDS.toNanos(1);
        youngGarbage = 0;
        oldGarbage = 0;
        return live;
    }

    @Test
    void youngGarbageCostsNoCollection() {
        live = 10;
        youngGarbage = 85;
        assertThat(heap.measureAgainst(80)).isEqualTo(10);
        assertThat(collections).isZero();
    }

    @Test
    void oldGarbageIsCollectedBeforeAnythingIsRefused() {
        live = 10;
        oldGarbage = 85;
        assertThat(heap.measureAgainst(80)).isEqualTo(10);
        assertThat(collections).isOne();
    }

    @Test
    void aFullHeapIsCollectedForATenthOfTheTime() {
        live = 90;
        assertThat(heap.measureAgainst(80)).isEqualTo(90);
        nanos += TimeUnit.SECONDS.toNanos(8);
        assertThat(heap.measureAgainst(80)).isEqualTo(90);
        assertThat(collections).isOne();
        nanos += TimeUnit.SECONDS.toNanos(1);
        heap.measureAgainst(80);
        assertThat(collections).isEqualTo(2);
    }

    @Test
    void quickGrowthDoesNotWaitForTheNextCollection() {
        live = 10;
        oldGarbage = 85;
        assertThat(heap.measureAgainst(80)).isEqualTo(10);
        live = 90;
        assertThat(heap.measureAgainst(80)).isEqualTo(90);
    }

    @Test
    void whatARequestReleasesIsFreeBeforeTheNextCollection() {
        live = 90;
        counted = 50;
        assertThat(heap.measureAgainst(80)).isEqualTo(90);
        live = 40;
        oldGarbage = 50;
        counted = 0;
        assertThat(heap.measureAgainst(80)).isEqualTo(40);
        assertThat(collections).isOne();
    }
}
