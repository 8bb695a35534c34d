// Joins the Calibrate and Diagnostics views, which show the same fit but know nothing of each other.

import type { VNode } from "preact";
import { sheetSource } from "../shared/inputs/table-source.js";
import type { Services } from "../shared/services.js";
import { CalibrateView } from "../views/calibrate/calibrate-view.js";
import { Calibration } from "../views/calibrate/calibration.js";
import { DiagnosticsView } from "../views/diagnostics/diagnostics-view.js";
import { Inspector } from "../views/diagnostics/inspector.js";
import type { Contents } from "../workbook/port.js";

export interface Fitting {
  CalibrateView(): VNode;
  DiagnosticsView(): VNode;
  /** Fits the chosen model to these quotes, as if the user had asked, and shows its charts. */
  start(contents: Contents): Promise<void>;
  useModel(text: string): void;
}

export function createFitting(services: Services): Fitting {
  const inspector = new Inspector(services);
  const calibration = new Calibration(services, (study) => inspector.show(study));
  inspector.subscribe(() => calibration.adoptPick(inspector.value.study));
  return {
    CalibrateView: () => <CalibrateView calibration={calibration} />,
    DiagnosticsView: () => (
      <DiagnosticsView
        inspector={inspector}
        fitting={calibration.fitting}
        onCalibrate={() => services.open("calibrate")}
      />
    ),
    start(contents) {
      services.open("diagnostics");
      calibration.useSource(sheetSource(contents));
      return calibration.calibrate();
    },
    useModel: (text) => calibration.useModel(text),
  };
}
