import { useEffect, useState } from "../lib/ui.js";

/**
 * What is picked in the map, the timeline and the panel alike. Picking it again, or Escape, lets go.
 * @returns {[Choice, (choice: Choice) => void]}
 */
export function useChoice() {
  const [choice, setChoice] = useState(/** @type {Choice} */ (null));
  useEffect(() => {
    /** @param {KeyboardEvent} event */
    const letGo = ({ key }) => key === "Escape" && !document.querySelector("dialog[open]") && setChoice(null);
    addEventListener("keydown", letGo);
    return () => removeEventListener("keydown", letGo);
  }, []);
  /** @param {Choice} next */
  const choose = (next) =>
    setChoice((last) => (next?.task === last?.task && next?.vehicle === last?.vehicle ? null : next));
  return [choice, choose];
}
