package dev.larch.server.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** An error's message is for people. Code goes by its code, or by a typed fact such as its write failure. */
class ErrorTextTest {
    /** It picks the name of a field out of a refusal, only to show it. Lucene gives that name in no other form. */
    private static final String ONLY_QUOTING = "dev.larch.index.migration.Misfit.of";

    @Test
    void noCodeBranchesOnTheTextOfAnError() throws IOException {
        List<String> branches = new ArrayList<>();
        for (JavaClass type : MainClasses.ALL) {
            branchesIn(type).forEach(method -> branches.add(type.getName() + "." + method));
        }
        assertThat(branches).containsExactly(ONLY_QUOTING);
    }

    @Test
    void theUsualWaysOfDoingSoAreFound() throws IOException {
        assertThat(branchesIn(new ClassFileImporter().importClass(Examples.class)))
                .containsExactlyInAnyOrder("directly", "throughAVariable", "byPattern", "bySwitch");
    }

    private static List<String> branchesIn(JavaClass type) throws IOException {
        try (InputStream bytes = type.getSource().orElseThrow().getUri().toURL().openStream()) {
            return MessageBranches.in(bytes.readAllBytes());
        }
    }

    private static final class Examples {
        boolean directly(LarchException failure) {
            return failure.reason().startsWith("no such");
        }

        boolean throughAVariable(Exception failure) {
            String text = String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT);
            return "closed".equals(text);
        }

        boolean byPattern(LarchException failure) {
            return Pattern.compile("field").matcher(failure.reason()).find();
        }

        int bySwitch(Exception failure) {
            return switch (failure.getMessage()) {
                case "closed" -> 1;
                default -> 0;
            };
        }

        String onlyPrinting(LarchException failure, String name) {
            return name.startsWith("_") ? name : failure.reason().strip();
        }
    }
}
