package dev.flexsum.formats.ocpp;

import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The payload of a SetChargingProfile request, in the names of OCPP's schemas. */
@Schema(
        description = "The payload of SetChargingProfile. It has connectorId and csChargingProfiles in OCPP 1.6, and"
                + " evseId and chargingProfile in 2.0.1 and 2.1")
public record SetChargingProfile(
        @Nullable Integer connectorId,
        @Nullable Profile16 csChargingProfiles,
        @Nullable Integer evseId,
        @Nullable Profile2 chargingProfile) {

    static SetChargingProfile of(int connectorId, Profile16 profile) {
        return new SetChargingProfile(connectorId, profile, null, null);
    }

    static SetChargingProfile of(int evseId, Profile2 profile) {
        return new SetChargingProfile(null, null, evseId, profile);
    }

    @Schema(name = "ChargingProfile16", description = "A profile in OCPP 1.6")
    public record Profile16(
            int chargingProfileId,
            @Nullable Integer transactionId,
            int stackLevel,

            @Schema(allowableValues = {"TxDefaultProfile", "TxProfile"})
            String chargingProfilePurpose,

            @Schema(allowableValues = "Absolute") String chargingProfileKind,
            OffsetDateTime validFrom,
            OffsetDateTime validTo,
            ChargingSchedule chargingSchedule) {}

    @Schema(name = "ChargingProfile2", description = "A profile in OCPP 2.0.1 and 2.1")
    public record Profile2(
            int id,
            @Nullable String transactionId,
            int stackLevel,

            @Schema(allowableValues = {"TxDefaultProfile", "TxProfile"})
            String chargingProfilePurpose,

            @Schema(allowableValues = "Absolute") String chargingProfileKind,
            OffsetDateTime validFrom,
            OffsetDateTime validTo,
            List<ChargingSchedule> chargingSchedule) {}

    @Schema(description = "It has an id from OCPP 2.0.1 on. Its duration is in seconds")
    public record ChargingSchedule(
            @Nullable Integer id,
            OffsetDateTime startSchedule,
            int duration,
            @Schema(allowableValues = {"W", "A"}) String chargingRateUnit,
            List<ChargingPeriod> chargingSchedulePeriod) {}

    @Schema(
            description = "It starts so many seconds into its schedule. Only a car that discharges, in OCPP 2.1, has"
                    + " dischargeLimit, setpoint and operationMode")
    public record ChargingPeriod(
            int startPeriod,
            BigDecimal limit,
            @Nullable Integer numberPhases,
            @Nullable BigDecimal dischargeLimit,
            @Nullable BigDecimal setpoint,

            @Schema(allowableValues = "CentralSetpoint") @Nullable
            String operationMode) {}
}
