import { Breakdown } from "./breakdown";
import { Overlap } from "./overlap";
import { SizeByDay } from "./size-by-day";

export function Insights({ id }: { id: string }) {
  return (
    <>
      <SizeByDay id={id} />
      <div className="grid items-start gap-3.5 lg:grid-cols-[3fr_2fr]">
        <Breakdown id={id} />
        <Overlap id={id} />
      </div>
    </>
  );
}
