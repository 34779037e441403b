package dev.flexsum.formats.ocpp;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The payload of a SetChargingProfile request, in the names of OCPP's schemas. */
public sealed interface SetChargingProfile {

    record Ocpp16(int connectorId, Profile16 csChargingProfiles) implements SetChargingProfile {}

    /** For 2.0.1 and 2.1 alike. */
    record Ocpp2(int evseId, Profile2 chargingProfile) implements SetChargingProfile {}

    record Profile16(
            int chargingProfileId,
            @Nullable Integer transactionId,
            int stackLevel,
            String chargingProfilePurpose,
            String chargingProfileKind,
            OffsetDateTime validFrom,
            OffsetDateTime validTo,
            ChargingSchedule chargingSchedule) {}

    record Profile2(
            int id,
            @Nullable String transactionId,
            int stackLevel,
            String chargingProfilePurpose,
            String chargingProfileKind,
            OffsetDateTime validFrom,
            OffsetDateTime validTo,
            List<ChargingSchedule> chargingSchedule) {}

    /** It has an id from 2.0.1 on. */
    record ChargingSchedule(
            @Nullable Integer id,
            OffsetDateTime startSchedule,
            int duration,
            String chargingRateUnit,
            List<ChargingPeriod> chargingSchedulePeriod) {}

    /** The last three members are those of 2.1. */
    record ChargingPeriod(
            int startPeriod,
            BigDecimal limit,
            @Nullable Integer numberPhases,
            @Nullable BigDecimal dischargeLimit,
            @Nullable BigDecimal setpoint,
            @Nullable String operationMode) {}
}
