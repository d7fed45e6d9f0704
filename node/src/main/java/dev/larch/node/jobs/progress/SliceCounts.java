package dev.larch.node.jobs.progress;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Works out the progress of a job's slices from the documents that its walks have found ahead of them. */
public final class SliceCounts {
    private final JobCheckpoint checkpoint;
    private final List<SliceProgress> counted = new ArrayList<>();

    /** @param ahead for each shard of the checkpoint, how many documents each slice has ahead of it there */
    public SliceCounts(JobCheckpoint checkpoint, List<long[]> ahead) {
        assert ahead.size() == checkpoint.shards().size() : "a shard was not counted";
        this.checkpoint = checkpoint;
        for (SliceProgress slice : checkpoint.slices()) {
            List<Place> places = new ArrayList<>();
            for (int shard = 0; shard < ahead.size(); shard++) {
                places.add(new Place(slice.places().get(shard).position(), ahead.get(shard)[counted.size()]));
            }
            counted.add(new SliceProgress(slice.tally(), places, slice.quota()));
        }
    }

    /** The slices with the counters and quotas that they had. */
    public List<SliceProgress> unchanged() {
        return counted.stream().map(SliceProgress::withTotal).toList();
    }

    /** Shares {@code max_docs} out evenly; what a small slice cannot use goes to the larger ones. */
    public List<SliceProgress> sharing(long maxDocs) {
        List<SliceProgress> slices = new ArrayList<>(counted);
        List<Integer> smallestFirst = IntStream.range(0, slices.size())
                .boxed()
                .sorted(Comparator.comparingLong(index -> counted.get(index).remaining()))
                .toList();
        long left = maxDocs;
        for (int rank = 0; rank < slices.size(); rank++) {
            SliceProgress slice = counted.get(smallestFirst.get(rank));
            int others = slices.size() - rank - 1;
            long quota = others == 0 ? left : Math.min(slice.remaining(), left / (others + 1));
            slices.set(smallestFirst.get(rank), new SliceProgress(slice.tally(), slice.places(), quota).withTotal());
            left -= quota;
        }
        assert left == 0 : "the quotas do not add up";
        return slices;
    }

    /**
     * Accounts for the documents that the checkpoint expects and the walks no longer find, because they were written
     * and so have gone above the mark. Up to {@code unrecorded} of them in each slice are the job's own work after the
     * checkpoint, and go to its counter. Any more were changed by somebody else, and count as conflicts.
     */
    public List<SliceProgress> crediting(Counter work, long unrecorded) {
        List<SliceProgress> slices = new ArrayList<>();
        for (SliceProgress slice : counted) {
            long missing = Math.max(0, checkpoint.slices().get(slices.size()).remaining() - slice.remaining());
            long own = Math.min(missing, unrecorded);
            Tally tally = slice.tally()
                    .plus(work, own)
                    .plus(Counter.VERSION_CONFLICTS, missing - own)
                    .plus(Counter.SEEN, missing);
            slices.add(slice.with(tally).withTotal());
        }
        return slices;
    }
}
