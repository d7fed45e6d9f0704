package dev.larch.server.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.text.Wildcards;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.IndexTarget;
import dev.larch.node.names.Named;
import dev.larch.node.names.ResolvedIndex;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Only {@code node.names} says what a name stands for, so that a new kind of name is taught to one package. */
class NameRulesTest {
    private static final String NAMES = Named.class.getPackageName();

    @Test
    void nothingElseMakesAResolvedName() {
        assertThat(outside(code -> code.getAccessesFromSelf().stream()
                        .anyMatch(access -> access.getName().equals("<init>") && isResolved(access.getTargetOwner()))))
                .isEmpty();
    }

    @Test
    void nothingElseMatchesWildcardsAgainstIndicesOrAliases() {
        assertThat(outside(code -> uses(code, Wildcards.class, ".*")
                        && (uses(code, ClusterState.class, "indices|routing")
                                || uses(code, IndexMetadata.class, "aliases")
                                || uses(code, IndexSelection.class, "expressions"))))
                .isEmpty();
    }

    @Test
    void nothingElseAsksIndicesWhetherTheyHaveAnAlias() {
        assertThat(outside(code -> uses(code, IndexMetadata.class, "aliases")
                        && uses(code, ClusterState.class, "index|indices|requireIndex")
                        && uses(code, Map.class, "containsKey|get")))
                .isEmpty();
    }

    @Test
    void nothingElseCanReadDateMathInAName() {
        assertThat(MainClasses.ALL.get(NAMES + ".DateMathNames").getModifiers()).doesNotContain(JavaModifier.PUBLIC);
    }

    /** The compiler checks a switch for missing kinds, but not an {@code instanceof}. */
    @Test
    void kindsOfNameAreToldApartOnlyBySwitches() {
        assertThat(MainClasses.ALL.stream()
                        .filter(type -> !type.isAssignableTo(Named.class))
                        .flatMap(type -> type.getInstanceofChecks().stream())
                        .filter(check -> check.getRawType().isAssignableTo(Named.class)))
                .isEmpty();
    }

    private static boolean isResolved(JavaClass type) {
        return type.isAssignableTo(Named.class)
                || type.isEquivalentTo(ResolvedIndex.class)
                || type.isEquivalentTo(IndexTarget.class);
    }

    private static Stream<String> outside(Predicate<JavaCodeUnit> offends) {
        return MainClasses.ALL.stream()
                .filter(type -> !type.getPackageName().equals(NAMES))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(offends)
                .map(JavaCodeUnit::getFullName);
    }

    private static boolean uses(JavaCodeUnit code, Class<?> owner, String members) {
        return code.getAccessesFromSelf().stream()
                .filter(access -> access.getTargetOwner().isEquivalentTo(owner))
                .map(JavaAccess::getName)
                .anyMatch(name -> name.matches(members));
    }
}
