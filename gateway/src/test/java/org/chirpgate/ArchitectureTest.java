package org.chirpgate;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data moves through the stages one way, and the receiver stays a plain library. */
class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.chirpgate");

    private static final List<String> STAGES = List.of(
            "kernels",
            "lora.modulate",
            "fsk.modulate",
            "transmit",
            "radio",
            "channel",
            "fsk.demodulate",
            "lora.search",
            "lora.sync",
            "lora.demodulate",
            "lora.decode",
            "receive",
            "output",
            "server",
            "live",
            "kafka",
            "cli");

    private static final String[] RECEIVER = packages(List.of("kernels", "channel", "fsk", "lora", "receive"));

    @Test
    void noStageKnowsALaterOne() {
        for (int i = 0; i < STAGES.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(STAGES.subList(i, i + 1)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(STAGES.subList(i + 1, STAGES.size())))
                    .check(CODE);
        }
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.chirpgate.internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(CODE);
    }

    @Test
    void theLoraStagesDoNotKnowWhatRunsThem() {
        noClasses()
                .that()
                .resideInAPackage("..internal.lora.*")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..internal.lora")
                .check(CODE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"radio", "server"})
    void transportsAndProtocolsDependOneWay(String group) {
        String shared = "org.chirpgate.internal." + group;
        noClasses()
                .that()
                .resideInAPackage(shared)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(shared + ".*..")
                .check(CODE);
        slices().matching(shared + ".(*)..").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void noProtocolKnowsAnother() {
        slices().matching("org.chirpgate.internal.server.(*)..")
                .should()
                .notDependOnEachOther()
                .check(CODE);
    }

    @Test
    void theBitChainIsALeaf() {
        classes()
                .that()
                .resideInAPackage("..phy")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("..phy", "java.lang..", "java.util", "org.jspecify..")
                .check(CODE);
    }

    @Test
    void theReceiverHasNoSocketsAndNoWallClock() {
        noClasses()
                .that()
                .resideInAnyPackage(RECEIVER)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.net..", "java.time..", "io.netty..", "com.fasterxml..", "picocli..")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CODE);
    }

    @Test
    void onePackageHidesTheVectorApi() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..kernels.cpu")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(CODE);
    }

    /** The launcher leaves Kafka's jar off the class path of every other command. */
    @Test
    void onePackageHidesKafka() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..internal.kafka..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .check(CODE);
    }

    @Test
    void thePublicApiIsTheDocumentedOne() {
        classes()
                .that()
                .resideOutsideOfPackage("org.chirpgate.internal..")
                .and()
                .arePublic()
                .and()
                .areTopLevelClasses()
                .should()
                .haveNameMatching(
                        "org.chirpgate.(Receiver|Radio|AntennaLevel|SampleFormat|(Any|Fsk|)(Channel|Packet)|(Fsk|)Statistics)")
                .check(CODE);
    }

    private static String[] packages(List<String> names) {
        return names.stream()
                .map(name -> "org.chirpgate.internal." + name + "..")
                .toArray(String[]::new);
    }
}
