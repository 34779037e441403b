#!/usr/bin/env bash
# Runs the commands of docs/tutorial.md against a running service. Set API if that is not at the address below.
set -euo pipefail
cd "$(dirname "$0")/.."
API=${API:-http://127.0.0.1:8080/api/v1}

# Stops at the first refusal, and ends each answer's line.
curl() { command curl --silent --show-error --fail-with-body --write-out '\n' "$@"; }

echo '1. Register the street'
curl "$API/fleets/elm-street/devices" -H 'Content-Type: application/json' -d @examples/homes.json
curl "$API/fleets/elm-street/devices?set.type=ev&zone=Europe/Berlin" -F file=@examples/sessions.csv

echo '2. Store the prices'
curl -X PUT "$API/fleets/elm-street/series/spot" -F file=@examples/prices.csv

echo '3. Plan the night'
curl "$API/fleets/elm-street/optimize" -H 'Content-Type: application/json' -d '{
  "horizon": {"start": "2026-12-21T22:00:00+01:00", "step": "PT1H", "steps": 8},
  "objective": {"type": "cost", "pricePerKwh": {"name": "spot", "offset": 0.15}, "exportPricePerKwh": 0},
  "limits": [{"maxImportKw": 15}], "baseline": true, "setpoints": true, "omitIdle": true}' | tee examples/plan.json

echo '4. Send the chargers their profiles'
curl "$API/fleets/elm-street/ocpp?version=1.6" -H 'Content-Type: application/json' -d @examples/plan.json

echo '5. Report what has happened'
curl -X PATCH "$API/fleets/elm-street/devices?onError=skip" -H 'Content-Type: application/json' -d '{"devices": [
  {"id": "battery-3", "soc": 0.45},
  {"id": "car-2", "deliveredKwh": 0.5, "departure": "2026-12-22T02:00:00+01:00"},
  {"id": "car-3", "departure": "2026-12-21T22:10:00+01:00"},
  {"id": "car-9", "deliveredKwh": 1.2}]}'

echo '6. Plan again'
curl "$API/fleets/elm-street/optimize" -H 'Content-Type: application/json' -d '{
  "horizon": {"start": "2026-12-21T22:15:00+01:00", "firstStep": "PT45M", "step": "PT1H", "steps": 8},
  "objective": {"type": "cost", "pricePerKwh": {"name": "spot", "offset": 0.15}, "exportPricePerKwh": 0},
  "limits": [{"maxImportKw": 15}], "setpoints": true}' | tee examples/plan.json
curl "$API/fleets/elm-street/ocpp?version=1.6" -H 'Content-Type: application/json' -d @examples/plan.json

echo '7. Remove the cars that have left'
curl -X DELETE "$API/fleets/elm-street/devices/car-3"
curl "$API/fleets/elm-street/devices?type=ev"
