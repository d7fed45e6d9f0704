package dev.larch.cluster.salvage;

import dev.larch.cluster.disk.DroppedFiles;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Something that is wrong in a data folder.
 *
 * @param subject what is damaged, such as a shard
 * @param outlook what dropping it would lose or, if there is nothing to drop, what else to do
 * @param drop takes the damaged files out of use; null if that would not help
 */
public record Damage(
        String subject,
        List<String> problems,
        List<String> outlook,
        @Nullable Consumer<DroppedFiles> drop) {}
