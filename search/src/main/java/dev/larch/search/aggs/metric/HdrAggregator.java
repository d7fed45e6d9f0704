package dev.larch.search.aggs.metric;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.OwnerSlots;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesAggregator;
import dev.larch.search.aggs.values.ValuesSource;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import org.HdrHistogram.DoubleHistogram;

/** Records each owner's values in an HDR histogram, whose error is a fixed share of the value. */
final class HdrAggregator extends ValuesAggregator {
    private final OwnerSlots<DoubleHistogram> histograms;

    /** Histograms in the library's compressed form. A shard has one, or none if it had no values. */
    public record Share(List<byte[]> histograms, ValueFormat format) implements Partial {
        @Override
        public long heapBytes() {
            long bytes = SMALL_BYTES;
            for (byte[] histogram : histograms) {
                bytes += histogram.length;
            }
            return bytes;
        }
    }

    HdrAggregator(AggregatorSite site, ValuesSource source, int digits) {
        super(site, source);
        this.histograms = new OwnerSlots<>(memory, empty(digits).getEstimatedFootprintInBytes(), () -> empty(digits));
    }

    private static DoubleHistogram empty(int digits) {
        DoubleHistogram histogram = new DoubleHistogram(digits);
        histogram.setAutoResize(true);
        return histogram;
    }

    /** The last merge leaves the histograms apart, since their sum would be compressed only to be read again. */
    static Share merge(List<Partial> partials, int digits, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        List<byte[]> histograms =
                shares.stream().flatMap(share -> share.histograms.stream()).toList();
        if (merging.isEarly() && histograms.size() > 1) {
            histograms = List.of(encode(sum(histograms, digits)));
        }
        return new Share(histograms, commonFormat(shares, Share::format));
    }

    static DoubleHistogram sum(List<byte[]> histograms, int digits) {
        if (histograms.isEmpty()) {
            return empty(digits);
        }
        DoubleHistogram sum = decode(histograms.getFirst());
        sum.setAutoResize(true);
        for (byte[] histogram : histograms.subList(1, histograms.size())) {
            sum.add(decode(histogram));
        }
        return sum;
    }

    private static byte[] encode(DoubleHistogram histogram) {
        ByteBuffer buffer = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
        int length = histogram.encodeIntoCompressedByteBuffer(buffer);
        return Arrays.copyOf(buffer.array(), length);
    }

    private static DoubleHistogram decode(byte[] bytes) {
        try {
            return DoubleHistogram.decodeFromCompressedByteBuffer(ByteBuffer.wrap(bytes), 0);
        } catch (DataFormatException failure) {
            throw ErrorCode.ILLEGAL_STATE.error("a shard sent a damaged HDR histogram", failure);
        }
    }

    @Override
    protected void collect(ValueBatch batch, int[] owners, long ownerCount) {
        double[] numbers = batch.numbers(source.kind());
        for (int entry = 0; entry < batch.size; entry++) {
            DoubleHistogram histogram = histograms.get(owners[entry]);
            int bytesBefore = histogram.getEstimatedFootprintInBytes();
            record(histogram, numbers[entry]);
            if (histogram.getEstimatedFootprintInBytes() > bytesBefore) {
                memory.reserve((long) histogram.getEstimatedFootprintInBytes() - bytesBefore);
            }
        }
    }

    private static void record(DoubleHistogram histogram, double value) {
        if (!(value >= 0 && Double.isFinite(value))) {
            throw LarchException.illegalArgument(
                    "Negative values cannot be recorded in an HDR histogram, but found [" + value + "]");
        }
        try {
            histogram.recordValue(value);
        } catch (IndexOutOfBoundsException failure) {
            throw ErrorCode.ILLEGAL_ARGUMENT.error(
                    "The value [" + value + "] is too far from the others for an HDR histogram", failure);
        }
    }

    @Override
    public Partial build(int owner) {
        DoubleHistogram histogram = histograms.find(owner);
        if (histogram == null) {
            return new Share(List.of(), source.format());
        }
        // Encoding leaves a buffer of this size in the histogram.
        memory.reserve(histogram.getNeededByteBufferCapacity());
        return new Share(List.of(encode(histogram)), source.format());
    }
}
