package dev.larch.server.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import dev.larch.common.text.Versions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The rules of ARCHITECTURE.md that the compiler does not enforce. */
class ArchitectureTest {
    @Test
    void packagesHaveNoCycles() {
        SlicesRuleDefinition.slices()
                .matching("dev.larch.(**)")
                .should()
                .beFreeOfCycles()
                .check(MainClasses.ALL);
    }

    @Test
    void onlyTheServerModuleSeesHttp() {
        onlySeenBy("io.netty.handler.codec.http..", "dev.larch.server..");
    }

    /**
     * Reading such a constant directly can start the subtype's initialisation first. The supertype then finds the constant
     * still null, and keeps that.
     */
    @Test
    void aSubtypesConstantThatItsSupertypeCopiesIsReadOnlyThere() {
        List<JavaFieldAccess> copies = MainClasses.ALL.stream()
                .flatMap(type -> type.getStaticInitializer().stream())
                .flatMap(initializer -> initializer.getFieldAccesses().stream())
                .filter(ArchitectureTest::reachesIntoSubtype)
                .toList();
        assertThat(copies).isNotEmpty();
        for (JavaFieldAccess copy : copies) {
            assertThat(copy.getTargetOwner().getFieldAccessesToSelf())
                    .extracting(JavaFieldAccess::getOriginOwner)
                    .as(copy.getDescription())
                    .isSubsetOf(copy.getOriginOwner(), copy.getTargetOwner());
        }
    }

    private static boolean reachesIntoSubtype(JavaFieldAccess access) {
        return access.getOriginOwner().getAllSubclasses().contains(access.getTargetOwner());
    }

    @Test
    void theVersionIsThatOfTheBuild() throws IOException {
        assertThat(Files.readString(Path.of("../pom.xml"))).contains("<version>" + Versions.LARCH + "</version>");
    }

    private static void onlySeenBy(String library, String owner) {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackage(owner)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(MainClasses.ALL);
    }
}
