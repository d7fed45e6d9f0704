package dev.larch.node.migration;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.index.shard.ShardMigration;
import dev.larch.index.shard.definition.ShardId;
import java.util.List;
import org.junit.jupiter.api.Test;

class MigrationsTest {
    private static CopyAnswer<ShardMigration.Room> copyOn(String node) {
        return new CopyAnswer<>(new ShardId("test", "uuid", 0), node, true, new ShardMigration.Room(600, 1000), null);
    }

    @Test
    void theCopiesOnOneNodeMustFitItsDiskTogether() {
        assertThatCode(() -> Migrations.requireRoom(List.of(copyOn("a"), copyOn("b"))))
                .doesNotThrowAnyException();
        assertThatThrownBy(() -> Migrations.requireRoom(List.of(copyOn("a"), copyOn("a"))))
                .hasMessageContaining("node [a] has [1000b] of disk free");
    }
}
