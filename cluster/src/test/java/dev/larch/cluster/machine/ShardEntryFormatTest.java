package dev.larch.cluster.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.index.shard.entry.FreezeWrites;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.ThawWrites;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteBatch;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ShardEntryFormatTest {
    private static final JsonObject MAPPINGS = JsonText.parseObject("{\"t\":{}}");
    private static final WriteBatch BATCH = new WriteBatch(
            1_700_000_000_000L,
            60_000,
            3,
            MAPPINGS,
            List.of(
                    new DocumentWrite(
                            WriteKind.INDEX,
                            "_doc",
                            "é",
                            true,
                            null,
                            WriteCondition.NONE,
                            DocumentExtras.NONE,
                            new BytesRef("{}")),
                    new DocumentWrite(
                            WriteKind.CREATE,
                            "t",
                            "2",
                            false,
                            "r",
                            new WriteCondition(VersionType.EXTERNAL_GTE, 7, 8, 9),
                            new DocumentExtras("p", -5L, 99),
                            new BytesRef("{\"a\":1}")),
                    new DocumentWrite(
                            WriteKind.DELETE,
                            "t",
                            "3",
                            false,
                            null,
                            WriteCondition.NONE,
                            DocumentExtras.NONE,
                            new BytesRef())),
            null);

    /** These bytes are on users' disks, so they must keep their meaning. */
    static Stream<Arguments> entries() {
        MigrationPlan plan = MigrationPlan.parse(JsonText.parseObject("{\"rename\":{\"a\":\"b\"}}"));
        return Stream.of(
                Arguments.of(BATCH, "AYCgq/75YsCpBwYBEHsidCI6e319BgQEw6kEeQIyDgJ0AnICDhASAQJwAQnGAQICMwB7fXsiYSI6MX0="),
                Arguments.of(new ExpireUpTo(1000), "AtAP"),
                Arguments.of(new FreezeWrites(4, 3, MAPPINGS), "AwgGEHsidCI6e319"),
                Arguments.of(new ThawWrites(4), "BAg="),
                Arguments.of(
                        new SwitchMapping(4, "id", plan, 5, MAPPINGS),
                        "BQgEaWQoeyJyZW5hbWUiOnsiYSI6ImIifX0KEHsidCI6e319"));
    }

    @ParameterizedTest
    @MethodSource("entries")
    void readsWhatItWroteNowAndBefore(ShardEntry entry, String stored) {
        assertThat(ShardEntryFormat.decode(ShardEntryFormat.encode(entry))).isEqualTo(entry);
        assertThat(ShardEntryFormat.decode(Base64.getDecoder().decode(stored))).isEqualTo(entry);
    }

    @Test
    void refusesAnEntryThatEndsEarlyOrIsOfAnUnknownKind() {
        byte[] whole = ShardEntryFormat.encode(BATCH);
        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatThrownBy(() -> ShardEntryFormat.decode(cut)).hasMessageContaining("ends early");
        }
        assertThatThrownBy(() -> ShardEntryFormat.decode(new byte[] {99})).hasMessageContaining("kind [99]");
    }
}
