package dev.larch.cluster.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** An entry comes out whole, or not at all. */
class EntryFramesTest {
    private final byte[] payload = new byte[2 * EntryFrames.LARGEST_PART + 1];
    private final EntryFrames frames = new EntryFrames();

    @Test
    void putsAnEntryTogetherAtItsLastFrame() {
        new Random(1).nextBytes(payload);
        List<byte[]> parts = EntryFrames.split(payload, 3, 42);

        assertThat(frames.add(3, ByteBuffer.wrap(parts.get(0)))).isNull();
        assertThat(frames.add(3, ByteBuffer.wrap(parts.get(1)))).isNull();
        assertThat(frames.isBetweenEntries()).isFalse();
        EntryFrames.Whole whole = frames.add(3, ByteBuffer.wrap(parts.get(2)));

        assertThat(whole.tag()).isEqualTo(42);
        assertThat(whole.payload()).isEqualTo(payload);
        assertThat(frames.isBetweenEntries()).isTrue();
    }

    @Test
    void dropsAnEntryThatLacksAFrameOrChangedTerm() {
        List<byte[]> parts = EntryFrames.split(payload, 3, 0);
        frames.add(3, ByteBuffer.wrap(parts.get(0)));
        assertThat(frames.add(3, ByteBuffer.wrap(parts.get(2)))).isNull();

        byte[] small = EntryFrames.split(new byte[] {7}, 3, 0).getFirst();
        assertThat(frames.add(4, ByteBuffer.wrap(small))).isNull();
        assertThat(frames.add(3, ByteBuffer.wrap(small)).payload()).containsExactly(7);
    }

    @Test
    void keepsItsStoredForm() {
        assertThat(HexFormat.of()
                        .formatHex(EntryFrames.split(new byte[] {7}, 3, 42).getFirst()))
                .isEqualTo("01" + "0000000000000003" + "000000000000002a" + "00000001" + "00000000" + "07");
    }
}
