package dev.larch.server.cli;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DroppedFiles;
import dev.larch.cluster.salvage.Damage;
import dev.larch.cluster.salvage.FolderCheck;
import dev.larch.common.error.LarchException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Checks the data folder of a node that is stopped, and drops what is damaged if the operator agrees. */
@Command(
        name = "check",
        mixinStandardHelpOptions = true,
        description = "Checks every file in the data folder of a stopped node, and can drop what is damaged.")
final class CheckCommand implements Callable<Integer> {
    private static final int SOUND = 0;
    private static final int DAMAGED = 3;

    private final BufferedReader answers;
    private final PrintStream out;

    @Option(names = "--data", required = true, paramLabel = "FOLDER", description = "The node's data folder.")
    private Path folder = Path.of("");

    @Option(names = "--drop-damaged", description = "Say what would be lost, ask, and take the damage out of use.")
    private boolean drop;

    @Option(names = "--accept-data-loss", description = "With --drop-damaged, do not ask.")
    private boolean accepted;

    CheckCommand(InputStream in, PrintStream out) {
        this.answers = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
        this.out = out;
    }

    @Override
    public Integer call() throws IOException {
        if (accepted && !drop) {
            throw LarchException.illegalArgument("--accept-data-loss needs --drop-damaged");
        }
        try (DataFolder data = DataFolder.openExisting(folder)) {
            FolderCheck check = FolderCheck.run(data);
            print(check);
            if (check.damage().isEmpty()) {
                return SOUND;
            }
            if (check.damage().stream().allMatch(damage -> damage.drop() == null)) {
                return DAMAGED;
            }
            if (!drop) {
                out.println("Nothing was changed. Restore the files, or go on without them with --drop-damaged.");
                return DAMAGED;
            }
            if (!accepted && !confirm()) {
                out.println("Nothing was changed.");
                return DAMAGED;
            }
            return drop(data, check);
        }
    }

    private void print(FolderCheck check) {
        for (Damage damage : check.damage()) {
            out.println(damage.subject() + " is damaged:");
            damage.problems().forEach(problem -> out.println("  - " + problem));
            out.println(damage.drop() == null ? "  There is nothing to drop:" : "  Dropping the damage would lose:");
            damage.outlook().forEach(line -> out.println("  - " + line));
            out.println();
        }
        check.notes().forEach(out::println);
        String verdict = check.damage().isEmpty() ? "no damage" : check.damage().size() + " damaged";
        out.println("Checked the cluster state and " + check.shards() + " shard copies: " + verdict + ".");
    }

    private boolean confirm() throws IOException {
        out.print("Drop the damage and lose what is listed above? Type 'yes' to go on: ");
        out.flush();
        String answer = answers.readLine();
        return answer != null && answer.strip().equalsIgnoreCase("yes");
    }

    private int drop(DataFolder data, FolderCheck check) {
        DroppedFiles dropped = new DroppedFiles(data, Instant.now());
        for (Damage damage : check.damage()) {
            Consumer<DroppedFiles> action = damage.drop();
            if (action != null) {
                action.accept(dropped);
            }
        }
        out.println("Dropped the damage.");
        if (Files.exists(dropped.folder())) {
            out.println("The files that were taken out of use are in " + dropped.folder() + ".");
        }
        FolderCheck again = FolderCheck.run(data);
        print(again);
        return again.damage().isEmpty() ? SOUND : DAMAGED;
    }
}
